#include "exchange/each_model.hpp"

#include "entcap/team.hpp"

namespace entcap {

void for_each_model(std::size_t count, int threads, const std::atomic<bool>* interrupt,
                    const std::function<void(double)>& progress,
                    const std::function<void(std::size_t)>& work) {
  std::size_t handed = 0;
  std::size_t done = 0;
  Team().share({.threads = threads,
                .next = [&]() -> std::optional<std::uint64_t> {
                  if (handed == count) return std::nullopt;
                  return handed++;
                },
                .work =
                    [&](std::uint64_t index, int) {
                      work(index);
                      return std::string();
                    },
                .collect =
                    [&](std::uint64_t, const std::string&) {
                      if (progress)
                        progress(static_cast<double>(++done) / static_cast<double>(count));
                    },
                .should_stop = [&] { return interrupt != nullptr && interrupt->load(); }});
}

}  // namespace entcap

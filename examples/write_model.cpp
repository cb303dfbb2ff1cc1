// A quadratic model of one's own, written into the current folder in all three formats.
#include <entcap/model_file.hpp>
#include <iostream>

int main() {
  entcap::Model model("box");
  const auto width = model.add_continuous("width", 0, 10);
  const auto height = model.add_continuous("height", 0, 10);
  const auto shelves = model.add_integer("shelves", 1, 4);
  model.add_constraint(shelves * width + 2 * height <= 24, "timber");
  model.add_constraint({1, height - width, 5}, "upright");
  model.maximize(width * height + 3 * shelves);

  for (const char* file : {"box.lp", "box.mps", "box.nl"}) {
    entcap::write_model(model, file, "The largest bookcase from 24 m of timber.");
    std::cout << "wrote " << file << '\n';
  }
}

#pragma once

#include <ClpEventHandler.hpp>

#include "solvers/cbc_search.hpp"

namespace entcap {

/// Ends a simplex run once the search must stop.
class SimplexWatch : public ClpEventHandler {
 public:
  explicit SimplexWatch(CbcSearch& search) : search_(&search) {}
  ClpEventHandler* clone() const override { return new SimplexWatch(*this); }
  int event(Event which) override {
    return which == endOfIteration && search_->must_stop() ? 0 : -1;
  }

 private:
  CbcSearch* search_;
};

}  // namespace entcap

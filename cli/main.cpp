#include <exception>
#include <new>
#include <string>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/error.hpp"

int main(int argc, char** argv) {
  using namespace entcap::cli;
  try {
    return dispatch(argc, argv);
  } catch (const entcap::InputError& error) {
    note(std::string("error: ") + error.what());
    return bad_input;
  } catch (const std::bad_alloc&) {
    note("error: out of memory");
  } catch (const std::exception& error) {
    note(std::string("error: ") + error.what());
  }
  return failure;
}

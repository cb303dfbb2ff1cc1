# Each file is a program that uses the public headers alone, and a test of what it prints.
function(entcap_add_example name expected)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE entcap::entcap)
  add_test(NAME "examples: ${name}" COMMAND example_${name})
  set_tests_properties("examples: ${name}" PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

entcap_add_example(network_in_code
  "^capacity 0.37 ebits per time slot\ngain 1: Alice Bob\ngain 0.9: Alice repeater Bob\n$")
entcap_add_example(own_model "^profit 210\n2 chairs, 3 tables, with overtime\n$")
entcap_add_example(write_model "^wrote box.lp\nwrote box.mps\nwrote box.nl\n$")

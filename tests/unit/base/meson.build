test('base', executable('base_test', 'lists_test.cpp', 'text_test.cpp', 'values_test.cpp',
  dependencies: [base_dep, test_dep]))

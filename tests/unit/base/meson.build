test('base', executable('base_test', 'text_test.cpp', 'values_test.cpp',
  dependencies: [base_dep, test_dep]))

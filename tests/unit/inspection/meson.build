test('inspection', executable('test-inspection',
  'datasheets_test.cpp', 'defect_list_test.cpp', 'rules_test.cpp',
  dependencies: [inspection_dep, test_dep]))

test('panel', executable('panel_test', 'duty_test.cpp', 'panel_file_test.cpp', 'solver_test.cpp',
  dependencies: [panel_dep, test_dep]))

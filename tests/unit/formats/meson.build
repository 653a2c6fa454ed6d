test('formats', executable('formats_test',
  'export_test.cpp', 'import_test.cpp', 'panel_writer_test.cpp',
  dependencies: [import_dep, export_dep, test_dep]))

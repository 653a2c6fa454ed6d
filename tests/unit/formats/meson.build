test('formats', executable('formats_test',
  'export_test.cpp', 'import_test.cpp', 'panel_writer_test.cpp',
  dependencies: [formats_dep, test_dep]))

test('formats', executable('formats_test', 'panel_writer_test.cpp',
  dependencies: [formats_dep, test_dep]))

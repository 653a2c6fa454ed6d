test('power', executable('power_test',
  'follow_test.cpp', 'lists_test.cpp', 'released_test.cpp', 'sequencer_test.cpp',
  cpp_args: '-DRELEASED_FILES="@0@"'.format(meson.project_source_root() / 'tests/data/released'),
  dependencies: [power_dep, test_dep]))

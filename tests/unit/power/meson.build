test('power', executable('power_test', 'follow_test.cpp', 'lists_test.cpp',
  'sequencer_test.cpp', dependencies: [power_dep, test_dep]))

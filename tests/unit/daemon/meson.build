test('daemon', executable('daemon_test', 'dimming_test.cpp', 'session_test.cpp',
  dependencies: [daemon_dep, test_dep]))

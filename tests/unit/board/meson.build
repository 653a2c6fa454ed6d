test('board', executable('board_test', 'bit_bang_test.cpp', 'board_test.cpp',
  dependencies: [board_dep, test_dep]))

test('board', executable('board_test', 'board_test.cpp', dependencies: [board_dep, test_dep]))

test('devicetree', executable('devicetree_test', 'tree_test.cpp',
  dependencies: [devicetree_dep, test_dep]))

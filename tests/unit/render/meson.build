test('render', executable('render_test', 'draw_test.cpp', 'link_test.cpp', 'text_test.cpp',
  dependencies: [render_dep, test_dep]), timeout: 180)
test('kernels', executable('kernels_test', 'kernels_test.cpp', dependencies: render_dep))

if get_option('benchmarks').enabled()
  draw_bench = executable('draw_bench', '../../bench/draw_bench.cpp',
    dependencies: [render_dep,
      dependency('benchmark', include_type: 'system'),
      dependency('pixman-1', include_type: 'system')])
  benchmark('draw', draw_bench, args: '--benchmark_min_time=0.05', timeout: 300)
endif

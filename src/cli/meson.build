cli_sources = files('board_flags.cpp', 'command.cpp', 'main.cpp', 'mode_flags.cpp',
  'output.cpp', 'parser.cpp', 'terminal.cpp')
subdir('run')
subdir('panels')
subdir('pictures')
subdir('convert')
subdir('bringup')
subdir('inspect')

panelctl = executable('panelctl', cli_sources,
  cpp_args: '-DPANELCTL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [daemon_dep, render_dep, formats_dep, inspection_dep, cli11, json],
  install: true)

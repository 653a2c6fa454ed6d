cli_sources = files(
  'board_flags.cpp', 'board_update.cpp', 'command.cpp', 'main.cpp', 'mode_flags.cpp', 'output.cpp',
  'parser.cpp', 'pattern_flags.cpp', 'terminal.cpp',
  'run/backlight.cpp', 'run/connection.cpp', 'run/lit_panel.cpp', 'run/panel_from_kernel.cpp',
  'run/pattern.cpp', 'run/status.cpp', 'run/switches.cpp', 'run/up.cpp',
  'panels/check.cpp', 'panels/list.cpp', 'panels/show.cpp',
  'pictures/bench.cpp', 'pictures/render.cpp',
  'convert/export.cpp', 'convert/import.cpp',
  'bringup/cycle.cpp', 'bringup/measure.cpp', 'bringup/probe.cpp', 'bringup/single_steps.cpp',
  'bringup/tune.cpp',
  'inspect/inspect.cpp', 'inspect/marks_file.cpp', 'inspect/print.cpp', 'inspect/questions.cpp',
  'inspect/walkthrough.cpp')

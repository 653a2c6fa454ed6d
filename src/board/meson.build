board_lib = static_library('board',
  'bit_bang.cpp', 'board_file.cpp', 'clock.cpp', 'wiring.cpp',
  'linux/backlight_device.cpp', 'linux/board.cpp', 'linux/cards.cpp', 'linux/dumb_buffer.cpp',
  'linux/gpio.cpp', 'linux/kernel_panel.cpp', 'linux/missing_driver.cpp',
  'linux/output_choice.cpp', 'linux/running_panels.cpp',
  'linux/kms_commit.cpp', 'linux/kms_display.cpp', 'linux/kms_pipeline.cpp',
  'linux/pwm.cpp', 'linux/kernel_power.cpp',
  'linux/spidev.cpp', 'linux/sysfs.cpp',
  libgpiod.version().version_compare('>= 2') ? 'linux/gpiod_v2.cpp' : 'linux/gpiod_v1.cpp',
  'sim/board.cpp', 'sim/display.cpp',
  dependencies: [render_dep, devicetree_dep, libdrm, libgpiod, dependency('threads')])
board_dep = declare_dependency(link_with: board_lib, dependencies: [render_dep, devicetree_dep])

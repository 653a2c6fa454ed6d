project('panelctl', 'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'warning_level=3', 'buildtype=debugoptimized',
    # Most of the build time is headers, so this cuts it to a third. To edit, use -Dunity=off.
    'unity=on', 'unity_size=16'])

fs = import('fs')
cxx = meson.get_compiler('cpp')

add_project_arguments(
  cxx.get_supported_arguments(
    '-Wshadow', '-Wnon-virtual-dtor', '-Woverloaded-virtual',
    # A designated initialiser leaves members at their defaults on purpose.
    '-Wno-missing-field-initializers',
    # Notes on ABI changes between compilers older than any that can build this.
    '-Wno-psabi'),
  language: 'cpp')

# The C libraries' least versions are those that brought the newest call in use. For the C++
# libraries they are the oldest that this has been built with.
static = get_option('static')
# The static binaries are built for size, except the folders that drawing and start-up depend on.
for_speed = static ? ['optimization=2'] : []
libdrm = dependency('libdrm', version: '>= 2.4.99', # drmIsMaster
  static: static, include_type: 'system')
libgpiod = dependency('libgpiod', version: '>= 1.5', # gpiod_line_set_config
  static: static, include_type: 'system')
libpng = dependency('libpng', version: '>= 1.6', # Skipping the chunks that it knows
  static: static, include_type: 'system')
zlib = dependency('zlib', static: static, include_type: 'system')
libfdt = cxx.find_library('fdt', has_headers: 'libfdt.h') # Debian 12 has no .pc file for it.
assert(cxx.has_function('fdt_check_full', dependencies: libfdt), 'libfdt is too old: get 1.5.1')
cli11 = dependency('CLI11', version: '>= 2.1', include_type: 'system')
json = dependency('nlohmann_json', version: '>= 3.11', include_type: 'system')
if static
  add_project_arguments('-ffunction-sections', '-fdata-sections', language: 'cpp')
  add_project_link_arguments('-static', '-Wl,--gc-sections', language: 'cpp')
  # Debian has no archive of either, but their headers hold all of the code.
  fmt = declare_dependency(link_with: static_library('fmt', 'src/base/fmt_library.cpp'))
  toml = declare_dependency(compile_args: '-DTOML_HEADER_ONLY=1')
else
  fmt = dependency('fmt', version: '>= 9', include_type: 'system')
  toml = dependency('tomlplusplus', version: '>= 3.3', include_type: 'system')
endif

subdir('panels')
subdir('src')

panelctl = executable('panelctl', cli_sources,
  cpp_args: '-DPANELCTL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [daemon_dep, bringup_dep, fit_dep, inspection_dep, cli11, json],
  install: true)

subdir('man')
install_data('docs/examples/imx-lvds.toml', 'docs/examples/raspberry-pi-dpi.toml',
  install_dir: get_option('datadir') / 'doc/panelctl/examples')
if get_option('systemd').allowed()
  subdir('systemd')
endif
if get_option('tests').allowed()
  subdir('tests')
endif
if get_option('fuzzers')
  subdir('tests/fuzz')
endif

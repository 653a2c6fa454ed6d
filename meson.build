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

cli11 = dependency('CLI11', include_type: 'system')
fmt = dependency('fmt', version: '>= 9', include_type: 'system')
json = dependency('nlohmann_json', include_type: 'system')
toml = dependency('tomlplusplus', include_type: 'system')
libdrm = dependency('libdrm', include_type: 'system')
libfdt = cxx.find_library('fdt', has_headers: 'libfdt.h')
libgpiod = dependency('libgpiod', version: '>= 1.5', include_type: 'system')
libpng = dependency('libpng', include_type: 'system')

subdir('panels')
subdir('src')

panelctl = executable('panelctl', cli_sources,
  cpp_args: '-DPANELCTL_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [daemon_dep, bringup_dep, export_dep, inspection_dep, cli11, json],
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

# systemd reads these folders under /usr and /usr/local alike, so no more than the prefix is needed.
foreach unit : ['panelctl@.service', 'panelctl-sleep@.service']
  configure_file(input: unit + '.in', output: unit,
    configuration: {'BINDIR': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd/system')
endforeach
install_data('panelctl.conf', install_dir: 'lib/sysusers.d')
install_data('60-panelctl.rules', install_dir: 'lib/udev/rules.d')

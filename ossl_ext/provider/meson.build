modulesdir = get_option('modulesdir')
if modulesdir == ''
  modulesdir = libcrypto.get_variable(
    pkgconfig: 'modulesdir',
    default_value: libcrypto.get_variable(pkgconfig: 'libdir') / 'ossl-modules',
  )
endif

module_map = meson.current_source_dir() / 'module.map'
provider = shared_module('rfc3779', 'module.c',
  name_prefix: '',
  dependencies: rfc3779_dep,
  link_args: ['-Wl,--version-script=' + module_map, '-Wl,-z,nodelete'],
  link_depends: module_map,
  install: true,
  install_dir: modulesdir,
  install_rpath: install_rpath,
)

config_template = files('rfc3779.cnf.in')
configure_file(
  input: config_template,
  output: 'rfc3779.cnf',
  configuration: {'MODULE': get_option('prefix') / modulesdir / 'rfc3779.so'},
  install_dir: get_option('datadir') / 'rfc3779',
)

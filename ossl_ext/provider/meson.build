modulesdir = get_option('modulesdir')
if modulesdir == ''
  modulesdir = libcrypto.get_variable(
    pkgconfig: 'modulesdir',
    default_value: libcrypto.get_variable(pkgconfig: 'libdir') / 'ossl-modules',
  )
endif

module_map = meson.current_source_dir() / 'module.map'
module_source = files('module.c')
provider = shared_module('rfc3779', module_source,
  name_prefix: '',
  dependencies: rfc3779_dep,
  # The compiler's start-up code refers to libc only weakly, so the linker would drop it.
  link_args: ['-Wl,--version-script=' + module_map, never_unloaded,
              '-Wl,--push-state,--no-as-needed,-lc,--pop-state'],
  link_depends: module_map,
  install: true,
  install_dir: modulesdir,
  install_rpath: install_rpath,
)

installed_module = get_option('prefix') / modulesdir / 'rfc3779.so'
installed_configs = get_option('prefix') / get_option('datadir') / 'rfc3779'

# Each is made twice: here for installing, and at the top for the build tree.
configs = {
  'rfc3779.cnf': [files('rfc3779.cnf.in'), {}],
  'ca.cnf': [files('fragment.cnf.in'), {
    'ROLE': 'ca',
    'PURPOSE': 'For a CA: rfc3779 verifies, prints and creates, and refuses more than the CA holds.',
    'SETTINGS': 'rfc3779_ca::replace-builtin = yes',
  }],
  'verify.cnf': [files('fragment.cnf.in'), {
    'ROLE': 'verify',
    'PURPOSE': 'For servers and clients: rfc3779 checks the resources of every chain.',
    'SETTINGS': '',
  }],
}
foreach name, config : configs
  configure_file(input: config[0], output: name, install_dir: installed_configs,
                 configuration: config[1] + {'MODULE': installed_module, 'FOLDER': installed_configs})
endforeach

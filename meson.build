project('rfc3779', 'c',
  version: '1.4.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized', 'b_pie=true'],
)

cc = meson.get_compiler('c')
python = find_program('python3')
libcrypto = dependency('libcrypto', version: '>= 3.0')
libssl = dependency('libssl', version: '>= 3.0')
jansson = dependency('jansson', version: '>= 2.8', required: get_option('command'))
system_libraries = [dependency('threads'), cc.find_library('dl', required: false)]

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion', '-Wshadow', '-Wformat=2', '-Wmissing-prototypes', '-Wstrict-prototypes',
    '-Wvla', '-Werror=switch', '-Wno-format-nonliteral',
    '-fstack-protector-strong', '-fstack-clash-protection', '-fcf-protection',
    '-fno-semantic-interposition', '-fno-plt',
  ),
  language: 'c',
)
add_project_link_arguments(
  cc.get_supported_link_arguments('-Wl,-z,relro', '-Wl,-z,now', '-Wl,-z,noexecstack'),
  language: 'c',
)

# A distribution's own level stands. Without optimisation it does nothing, and it hides calls from
# the sanitizers.
fortified_already = ' '.join(get_option('c_args')).contains('_FORTIFY_SOURCE')
if (get_option('optimization') not in ['0', 'plain'] and get_option('b_sanitize') == 'none'
    and not fortified_already and cc.get_define('_FORTIFY_SOURCE') == '')
  add_project_arguments('-U_FORTIFY_SOURCE', '-D_FORTIFY_SOURCE=2', language: 'c')
endif
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

subdir('include')
subdir('ossl_ext')
subdir('certs')

# These copies of the configs work without installing.
foreach name, config : configs
  configure_file(input: config[0], output: name, configuration: config[1] + {
    'MODULE': provider.full_path(), 'FOLDER': meson.current_build_dir()})
endforeach
configure_file(input: hierarchy, output: 'hierarchy.cnf',
               command: copy_for_folder + [meson.current_build_dir()])

subdir('docs/man')
subdir('examples')
subdir('tests')

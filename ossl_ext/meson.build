private_includes = [public_includes, include_directories('.')]

core_sources = files(
  'core/algebra.c',
  'core/base64.c',
  'core/buffer.c',
  'core/builder.c',
  'core/constraint_rules.c',
  'core/decode.c',
  'core/der.c',
  'core/encode.c',
  'core/error.c',
  'core/format.c',
  'core/list.c',
  'core/listing.c',
  'core/lock.c',
  'core/nesting.c',
  'core/parse.c',
  'core/public_builder.c',
  'core/query.c',
  'core/read_entries.c',
  'core/read_plain.c',
  'core/reader.c',
  'core/safi.c',
  'core/scan.c',
  'core/set.c',
  'core/settings.c',
  'core/version.c',
)
openssl_sources = files(
  'attach/table.c',
  'attach/watch.c',
  'x509/cache.c',
  'x509/constraints_folder.c',
  'x509/convert.c',
  'x509/defaults.c',
  'x509/extensions.c',
  'x509/key_file.c',
  'x509/library_context.c',
  'x509/lint.c',
  'x509/messages.c',
  'x509/path.c',
  'handlers/flatten.c',
  'handlers/install.c',
  'handlers/issuance.c',
  'handlers/methods.c',
  'handlers/readonly.c',
  'enforce/anchor.c',
  'enforce/answer.c',
  'enforce/callback.c',
  'enforce/check.c',
  'enforce/constraints.c',
  'enforce/end_entity.c',
  'enforce/effective_set.c',
  'enforce/hooks.c',
  'enforce/key_ring.c',
  'enforce/log.c',
  'enforce/peer.c',
  'enforce/policy.c',
  'enforce/signature_cache.c',
  'enforce/signatures.c',
  'enforce/signing_keys.c',
  'enforce/verification.c',
  'enforce/wrappers.c',
  'provider/keys.c',
  'provider/process.c',
  'provider/provider.c',
  'provider/section.c',
)

# A program that needs only libcrypto does not tell the loader where an OpenSSL of its own has libssl.
libssl_folder = libssl.get_variable(pkgconfig: 'libdir', default_value: '/usr/lib')
libssl_rpath = libssl_folder.startswith('/usr/lib') or libssl_folder.startswith('/lib') ? '' : libssl_folder

# OpenSSL cannot forget a handler or an ex_data callback, so the code must never be unloaded.
never_unloaded = '-Wl,-z,nodelete'

# Under `static` only the tests use the shared library.
is_shared = get_option('default_library') != 'static'
export_map = meson.current_source_dir() / 'rfc3779.map'
librfc3779 = shared_library('rfc3779', core_sources, openssl_sources,
  version: meson.project_version(),
  include_directories: private_includes,
  dependencies: [libssl, libcrypto, system_libraries],
  link_args: ['-Wl,--version-script=' + export_map, never_unloaded, '-Wl,-Bsymbolic-functions'],
  link_depends: export_map,
  build_by_default: is_shared,
  install: is_shared,
  install_rpath: libssl_rpath,
)
shared_dep = declare_dependency(
  link_with: librfc3779,
  include_directories: public_includes,
  dependencies: libcrypto,
)
if is_shared
  meson.override_dependency('rfc3779', shared_dep, static: false)
endif

# Names such as lock() would clash with a program's own. So the archive has one object, in which only the
# public names are global. objcopy cannot change the names in an object for link-time optimisation.
if get_option('default_library') != 'shared'
  parts = static_library('parts', core_sources, openssl_sources,
    include_directories: private_includes,
    dependencies: [libssl, libcrypto, system_libraries],
    c_args: '-fno-lto',
    override_options: 'b_lto=false',
  )
  joined = custom_target('joined.o', input: parts, output: 'joined.o',
    command: [cc.cmd_array(), get_option('c_args'), '-r', '-nostdlib', '-o', '@OUTPUT@',
              '-Wl,--whole-archive', '@INPUT@', '-Wl,--no-whole-archive'])
  # The linker would drop a section group that the program has too, although its names are now local.
  sealed = custom_target('rfc3779.o', input: joined, output: 'rfc3779.o',
    command: [find_program('objcopy'), '--wildcard', '--keep-global-symbol=rfc3779_*',
              '--remove-section=.group', '@INPUT@', '@OUTPUT@'])
  archive = static_library('rfc3779', sealed, install: true)
  static_dep = declare_dependency(
    link_with: archive,
    link_args: never_unloaded,
    include_directories: public_includes,
    dependencies: [libssl, libcrypto, system_libraries],
  )
  meson.override_dependency('rfc3779', static_dep, static: true)
endif
rfc3779_dep = is_shared ? shared_dep : static_dep

import('pkgconfig').generate(is_shared ? librfc3779 : archive,
  description: 'IP address and AS number extensions of X.509 for OpenSSL',
  requires: ['libssl >= 3.0', 'libcrypto >= 3.0'],
  libraries_private: [never_unloaded, system_libraries],
)

# Under another prefix than the system's, the loader has to be told where the library and OpenSSL are.
own_rpath = get_option('prefix') == '/usr' or not is_shared ? '' : get_option('prefix') / get_option('libdir')
install_rpath = ':'.join([own_rpath, libssl_rpath]).strip(':')

# These hold no state, and are no part of the library's interface.
shared_with_command = files('core/base64.c', 'core/buffer.c', 'core/safi.c', 'provider/keys.c',
                            'x509/constraints_folder.c', 'x509/key_file.c')

subdir('provider')
subdir('cli')

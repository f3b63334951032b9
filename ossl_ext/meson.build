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
export_map = meson.current_source_dir() / 'rfc3779.map'
librfc3779 = shared_library('rfc3779', core_sources, openssl_sources,
  version: meson.project_version(),
  include_directories: private_includes,
  dependencies: [libssl, libcrypto, system_libraries],
  link_args: ['-Wl,--version-script=' + export_map, '-Wl,-z,nodelete', '-Wl,-Bsymbolic-functions'],
  link_depends: export_map,
  install: true,
  install_rpath: libssl_rpath,
)
rfc3779_dep = declare_dependency(
  link_with: librfc3779,
  include_directories: public_includes,
  dependencies: libcrypto,
)
meson.override_dependency('rfc3779', rfc3779_dep)

import('pkgconfig').generate(librfc3779,
  description: 'IP address and AS number extensions of X.509 for OpenSSL',
  requires: 'libcrypto >= 3.0',
)

# Under another prefix than the system's, the loader has to be told where the library is.
install_rpath = get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir')

# These hold no state, and are no part of the library's interface.
shared_with_command = files('core/base64.c', 'core/buffer.c', 'core/safi.c', 'provider/keys.c',
                            'x509/constraints_folder.c', 'x509/key_file.c')

subdir('provider')
subdir('cli')

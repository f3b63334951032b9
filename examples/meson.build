# A project that embeds us has no use for these.
example = {'dependencies': [rfc3779_dep, libssl], 'build_by_default': not meson.is_subproject()}
executable('sets', 'sets.c', kwargs: example)
executable('verify_chain', 'verify_chain.c', kwargs: example)
tls_server = executable('tls_server', 'tls_server.c', kwargs: example)
tls_daemon = executable('tls_daemon', 'tls_daemon.c', kwargs: example)

executable('sets', 'sets.c', dependencies: rfc3779_dep)
executable('verify_chain', 'verify_chain.c', dependencies: rfc3779_dep)
tls_server = executable('tls_server', 'tls_server.c', dependencies: [rfc3779_dep, libssl])

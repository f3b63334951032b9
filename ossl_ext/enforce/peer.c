#include "enforce/peer.h"

#include "core/error.h"
#include "core/safi.h"
#include "enforce/tls.h"

#include <arpa/inet.h>
#include <errno.h>
#include <string.h>

static int is_not_resumable(SSL *ssl, int is_forward_secure)
{
    (void)ssl, (void)is_forward_secure;
    return 1;
}

/*
 * A resumed session is not verified again, wherever it comes from. In TLS 1.3 the client gets no
 * ticket. In TLS 1.2 its ticket or cached session matches no server's context, so that offering it
 * leads to a full handshake. That also closes any ticket that a TLS 1.3 server insists on sending.
 * A renegotiation makes a new session, and may not verify again, so the callback covers those.
 */
static bool forbid_resumption(SSL *ssl)
{
    static const unsigned char nobodys[] = "rfc3779 peer-address";
    SSL_SESSION *session = SSL_get_session(ssl);

    SSL_set_not_resumable_session_callback(ssl, is_not_resumable);
    return session != NULL && SSL_set_num_tickets(ssl, 0) &&
           SSL_SESSION_set1_id_context(session, nobodys, sizeof nobodys);
}

/* Stores the peer's address and returns NULL, or returns why there is no address. */
static const char *find_address(int socket, struct sockaddr_storage *address)
{
    socklen_t size = sizeof *address;

    if (socket < 0)
        return "the program does not give OpenSSL its socket";
    if (getpeername(socket, (struct sockaddr *)address, &size) != 0)
        return errno == ENOTSOCK ? "the connection is no socket" : "the socket has no peer";
    return address->ss_family == AF_INET || address->ss_family == AF_INET6
               ? NULL
               : "the socket is neither IPv4 nor IPv6";
}

static rfc3779_error *not_held(const struct sockaddr_storage *address, const rfc3779_set *held)
{
    const struct sockaddr_in *ipv4 = (const void *)address;
    const struct sockaddr_in6 *ipv6 = (const void *)address;
    char text[INET6_ADDRSTRLEN] = "";
    char remark[SAFI_REMARK_SIZE];

    inet_ntop(address->ss_family,
              address->ss_family == AF_INET ? (const void *)&ipv4->sin_addr : &ipv6->sin6_addr,
              text, sizeof text);
    bool is_mapped = address->ss_family == AF_INET6 && IN6_IS_ADDR_V4MAPPED(&ipv6->sin6_addr);
    rfc3779_set *missing = rfc3779_set_from_text(is_mapped ? strrchr(text, ':') + 1 : text, NULL);

    safi_remark(remark, held, missing);
    rfc3779_set_free(missing);
    return error_new(RFC3779_ERR_PEER, NULL,
                     "does not hold %s, the address that the client connects from%s", text, remark);
}

rfc3779_error *peer_fault(const X509_STORE_CTX *ctx, const rfc3779_set *held)
{
    SSL *ssl = tls_connection(ctx);
    struct sockaddr_storage address = {0};

    if (ssl == NULL || !SSL_is_server(ssl))
        return NULL;
    const char *problem = forbid_resumption(ssl) ? find_address(SSL_get_rfd(ssl), &address)
                                                 : "the session could be resumed from elsewhere";

    if (problem != NULL)
        return error_new(RFC3779_ERR_PEER, NULL,
                         "peer-address = yes cannot check the client's address: %s", problem);
    return rfc3779_set_holds_address(held, (const struct sockaddr *)&address)
               ? NULL
               : not_held(&address, held);
}

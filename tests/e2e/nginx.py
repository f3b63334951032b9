"""nginx in the foreground, with all its files in the scratch folder."""


def config(lines):
    """A server that requires client certificates, with these further lines."""
    return f"""
daemon off; master_process off; pid nginx.pid; error_log stderr info;
events {{}}
http {{
    access_log off;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    server {{
        ssl_certificate anchor.pem; ssl_certificate_key key;
        ssl_client_certificate anchor.pem; ssl_verify_client on; ssl_verify_depth 3;
        {lines}
    }}
}}
"""

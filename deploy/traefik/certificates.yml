tls:
  certificates:
    - certFile: /etc/ssl/example.net/fullchain.pem
      keyFile: /etc/ssl/example.net/privkey.pem

services:
  adm:
    build: .
    restart: unless-stopped
    environment:
      ADM_API_KEY: "${ADM_API_KEY:?Set ADM_API_KEY to a long random text, in the environment or in a file called .env}"
      ADM_PUBLIC_URL: "${ADM_PUBLIC_URL:-}"
    ports:
      # Open on every interface, whatever ufw says. Behind a proxy, write "127.0.0.1:8080:8080".
      - "8080:8080"
    volumes:
      - data:/data

volumes:
  data:

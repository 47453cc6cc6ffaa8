// Package dropcookies is a Traefik middleware that removes cookies from a request by name,
// which none of Traefik's own can do. Traefik interprets this file: there is nothing to build.
package dropcookies

import (
	"context"
	"errors"
	"net/http"
	"strings"
)

type Config struct {
	Names []string
}

func CreateConfig() *Config {
	return &Config{}
}

func New(_ context.Context, next http.Handler, config *Config, _ string) (http.Handler, error) {
	if len(config.Names) == 0 {
		return nil, errors.New("names is empty: list the cookies to drop")
	}
	dropped := map[string]bool{}
	for _, name := range config.Names {
		dropped[name] = true
	}
	return http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
		drop(request.Header, dropped)
		next.ServeHTTP(response, request)
	}), nil
}

// Works on the text, since Go's cookie parser discards values that browsers and apps accept.
func drop(header http.Header, dropped map[string]bool) {
	var kept []string
	for _, pair := range strings.Split(strings.Join(header.Values("Cookie"), ";"), ";") {
		pair = strings.TrimSpace(pair)
		name, _, _ := strings.Cut(pair, "=")
		if pair != "" && !dropped[name] {
			kept = append(kept, pair)
		}
	}
	header.Del("Cookie")
	if len(kept) > 0 {
		header.Set("Cookie", strings.Join(kept, "; "))
	}
}

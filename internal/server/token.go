package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"net/http"
	"strings"
)

const tokenParameter = "token"

var errNoToken = refusal{http.StatusUnauthorized, `this server needs its token: send "Authorization: Bearer TOKEN", or add token=TOKEN to the address`}

// guard lets in only requests that hold the token, if there is one. A token in
// the address is traded for a cookie, so that the page's own requests pass.
func (s *Server) guard(handle handler) handler {
	if s.config.Token == "" {
		return handle
	}
	pass := passOf(s.config.Token)
	valid := func(given string) bool { return subtle.ConstantTimeCompare([]byte(given), []byte(pass)) == 1 }
	return func(w *response, r *http.Request) error {
		name := cookieName(r)
		cookie, _ := r.Cookie(name)
		switch {
		case valid(passOf(headerToken(r))), cookie != nil && valid(cookie.Value):
		case addressHolds(r, func(token string) bool { return valid(passOf(token)) }):
			http.SetCookie(w, &http.Cookie{
				Name: name, Value: pass, Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode,
				Secure: r.Header.Get("X-Forwarded-Proto") == "https",
			})
		default:
			w.Header().Set("WWW-Authenticate", `Bearer realm="mandelscope"`)
			if r.URL.Path == "/" && strings.Contains(r.Header.Get("Accept"), "text/html") {
				return serveSignIn(w)
			}
			return errNoToken
		}
		return handle(w, r)
	}
}

// passOf gives every token the same length, and characters that a cookie can hold.
func passOf(token string) string {
	digest := sha256.Sum256([]byte("mandelscope pass\n" + token))
	return hex.EncodeToString(digest[:])
}

// cookieName holds the port, because browsers share cookies among a host's ports.
func cookieName(r *http.Request) string {
	port := r.Host[len(strings.TrimRight(r.Host, "0123456789")):]
	return "mandelscope" + port
}

func headerToken(r *http.Request) string {
	if _, password, basic := r.BasicAuth(); basic {
		return password
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	return ""
}

// addressHolds also tries spaces as plus signs, as a base64 token is seldom escaped.
func addressHolds(r *http.Request, valid func(token string) bool) bool {
	token := r.URL.Query().Get(tokenParameter)
	return valid(token) || valid(strings.ReplaceAll(token, " ", "+"))
}

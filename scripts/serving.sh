# shellcheck shell=bash
# One server at a time for the test scripts, on free ports.
server=
url=

# Usage: start_server LOG COMMAND...
start_server() {
  local log=$1
  shift
  : >"$log"
  "$@" --port 0 --grpc-port 0 >"$log" 2>&1 &
  server=$!
  for _ in $(seq 3000); do
    if url=$(grep -o -m1 'http://[a-z0-9.]*:[0-9]*' "$log"); then
      url=http://127.0.0.1:${url##*:}
      return
    fi
    kill -0 "$server" 2>/dev/null || break
    sleep 0.2
  done
  cat "$log" >&2
  return 1
}

fetch() { curl --fail --silent --show-error --output /dev/null "$url$1"; }

stop_server() {
  local stopped=$server
  server=
  [ -z "$stopped" ] || { kill "$stopped" && wait "$stopped"; }
}

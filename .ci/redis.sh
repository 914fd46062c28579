# Sourced by run. It starts an empty Redis on loopback as a background job, and names it in $UNITMF_REDIS.
if ! command -v redis-server >/dev/null; then
  as_root=$([[ $EUID == 0 ]] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq redis-server >/dev/null
fi

# A port may be taken, even by another Redis, so only an answer from our own process counts.
unset UNITMF_REDIS
for port in $(shuf -i 20000-29999 -n 5); do
  redis-server --bind 127.0.0.1 --port "$port" --save '' --loglevel warning &
  for _ in {1..100}; do
    kill -0 $! 2>/dev/null || break
    if [[ $(timeout 2 redis-cli -h 127.0.0.1 -p "$port" info server 2>/dev/null) == *"process_id:$!"$'\r'* ]]; then
      export UNITMF_REDIS=127.0.0.1:$port
      break 2
    fi
    sleep 0.1
  done
done
echo "Redis is at ${UNITMF_REDIS:?redis-server did not start; its log is above.}"

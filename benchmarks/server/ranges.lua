-- For wrk: random 64 KiB ranges of a file whose size is the argument. The last line printed is JSON.
local requests, sent = {}, 0

function init(args)
  for index = 1, 4096 do
    local first = math.random(0, tonumber(args[1]) - 65536)
    requests[index] = wrk.format("GET", nil, { Range = string.format("bytes=%d-%d", first, first + 65535) })
  end
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(run)
  local failed = run.errors.connect + run.errors.read + run.errors.write + run.errors.status + run.errors.timeout
  local shape = '{"requests": %d, "seconds": %f, "bytes": %d, "failed": %d}'
  print(string.format(shape, run.requests, run.duration / 1e6, run.bytes, failed))
end

-- For wrk: sends the raw requests of a file in turn. Arguments: the file, a pause in
-- milliseconds before each request, and how many of them earlier runs have sent.
local requests, sent = {}, 0

function init(args)
  for text in assert(io.open(args[1], "rb")):read("*a"):gmatch(".-\r\n\r\n") do
    requests[#requests + 1] = text
  end
  sent = tonumber(args[3])
  local pause = tonumber(args[2])
  if pause > 0 then
    delay = function() return pause end
  end
end

function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"requests":%d,"seconds":%f,"refused":%d,"broken":%d,"p99":%f}\n',
    summary.requests, summary.duration / 1e6, errors.status,
    errors.connect + errors.read + errors.write + errors.timeout, latency:percentile(99) / 1000))
end

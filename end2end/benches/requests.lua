-- For wrk: sends the raw requests of a file in turn. Arguments: the file, a pause in
-- milliseconds before each request, and how many of them earlier runs have sent.
--
-- With two more, a token endpoint's path and a form, each answer must carry a code. That is then
-- redeemed, and only the answers with an ID token count as done.
local requests, sent, codes, token_path, token_form = {}, 0, {}, nil, nil
local threads = {}

function setup(thread)
  threads[#threads + 1] = thread
end

local function follow(_, headers, body)
  local code = (headers["location"] or headers["Location"] or ""):match("[?&]code=([^&]+)")
  if code then
    codes[#codes + 1] = code
  elseif body:find('"id_token"', 1, true) then
    signed_in = signed_in + 1
  else
    strayed = strayed + 1
  end
end

function init(args)
  for text in assert(io.open(args[1], "rb")):read("*a"):gmatch(".-\r\n\r\n") do
    requests[#requests + 1] = text
  end
  sent = tonumber(args[3])
  local pause = tonumber(args[2])
  if pause > 0 then
    delay = function() return pause end
  end
  token_path, token_form = args[4], args[5]
  if token_path then
    response, signed_in, strayed = follow, 0, 0
  end
end

function request()
  if #codes > 0 then
    local headers = { ["Content-Type"] = "application/x-www-form-urlencoded" }
    return wrk.format("POST", token_path, headers, token_form .. "&code=" .. table.remove(codes))
  end
  sent = sent + 1
  return requests[sent % #requests + 1]
end

function done(summary, latency)
  local errors, thread = summary.errors, threads[1]
  io.write(string.format('\n{"done":%d,"seconds":%f,"refused":%d,"broken":%d,"p99":%f}\n',
    thread:get("signed_in") or summary.requests, summary.duration / 1e6, errors.status + (thread:get("strayed") or 0),
    errors.connect + errors.read + errors.write + errors.timeout, latency:percentile(99) / 1000))
end

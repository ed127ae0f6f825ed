-- Edits g.phon through Neovim's own client, and prints what it sees, a line for each step.

local function say(text) io.stdout:write(text, "\n") end

local function wait(condition) assert(vim.wait(60000, condition, 20), "timed out") end

local function session()
  vim.cmd("edit g.phon")
  local buffer, status = vim.api.nvim_get_current_buf(), nil
  local id = vim.lsp.start_client({ cmd = { vim.env.PHONC, "lsp" }, on_exit = function(code) status = code end })
  vim.lsp.buf_attach_client(buffer, id)
  local client = vim.lsp.get_client_by_id(id)
  local function ask(what, line, character)
    local parameters = {
      textDocument = { uri = vim.uri_from_bufnr(buffer) },
      position = { line = line, character = character },
    }
    return vim.lsp.buf_request_sync(buffer, "textDocument/" .. what, parameters, 60000)[id].result
  end

  wait(function() return #vim.diagnostic.get(buffer) > 0 end)
  local fault = vim.diagnostic.get(buffer)[1]
  say(string.format("%d:%d-%d %s", fault.lnum, fault.col, fault.end_col, fault.code))

  -- The table's buffer has no server attached, so nobody tells this one of the save.
  vim.cmd("split t.csv")
  vim.api.nvim_buf_set_lines(0, 2, 3, true, { "t,-,-" })
  vim.cmd("silent write | close")
  wait(function() return #vim.diagnostic.get(buffer) == 0 end)
  say(ask("hover", 2, 13).contents.value)

  vim.api.nvim_buf_set_lines(buffer, 3, 3, true, { "use ipa-" })
  for _, item in ipairs(ask("completion", 3, 8)) do
    if item.label == "ipa-features" then
      vim.lsp.util.apply_text_edits({ item.textEdit }, buffer, client.offset_encoding)
    end
  end
  say(vim.api.nvim_buf_get_lines(buffer, 3, 4, true)[1])

  vim.lsp.stop_client(id)
  wait(function() return status ~= nil end)
  say("status " .. status)
end

local ok, reason = pcall(session)
if not ok then say(reason) end
vim.cmd("qall!")

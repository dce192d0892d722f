-- Mends a mistake by its quick fix, renames an output and formats, as someone in Neovim would.

local PATIENCE = 60000

local function await_diagnostics(count)
  assert(vim.wait(PATIENCE, function() return #vim.diagnostic.get(0) == count end), "diagnostics")
end

local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)))
  return assert(answer.result, method)
end

local function session()
  await_diagnostics(1)
  vim.fn.search("flaw")
  local here = vim.lsp.util.make_range_params(0, "utf-16").range
  vim.lsp.util.apply_workspace_edit(ask("codeAction", { range = here })[1].edit, "utf-16")
  await_diagnostics(0)

  vim.fn.search("FLOW")
  assert(ask("hover").contents.value:find("litres"), "hover")
  assert(ask("definition").uri:find("pump.st$"), "definition")
  assert(ask("completion")[1].label == "flow", "completion")
  assert(#ask("references") == 3, "references")
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "rate" }), "utf-16")
  vim.lsp.util.apply_text_edits(ask("formatting"), vim.api.nvim_get_current_buf(), "utf-16")
  vim.cmd("wall")
end

local passed, reason = pcall(session)
io.stderr:write(reason or "")
vim.cmd(passed and "qall!" or "cquit")

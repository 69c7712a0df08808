using IndexLedger.Cli;
using IndexLedger.Hosting;

return args is ["codegen", ..] ? await LedgerHost.GenerateCodeAsync(args) : await CommandLine.RunAsync(args);

using IndexLedger.Cli;
using IndexLedger.Hosting;

return args is ["codegen", ..] ? await Service.GenerateCodeAsync(args) : await CommandLine.RunAsync(args);

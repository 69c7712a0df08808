using IndexLedger.Cli;
using IndexLedger.Hosting;

StartUp.Anticipate(args);
return args is ["codegen", ..] ? await Service.GenerateCodeAsync(args) : await CommandLine.RunAsync(args);

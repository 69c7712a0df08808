using IndexLedger.Cli;
using IndexLedger.Hosting;
using IndexLedger.Service;

StartupProfile.Start(args);
if (args is ["codegen", ..])
    return await ServiceHost.GenerateCodeAsync(args);
return await CommandLine.RunAsync(args, Terminal.OfConsole());

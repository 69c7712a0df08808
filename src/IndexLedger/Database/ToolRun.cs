using System.ComponentModel;
using System.Diagnostics;

namespace IndexLedger.Database;

/// <summary>The outcome of running a short-lived program.</summary>
internal sealed record ToolRun(bool Succeeded, string Output, string Errors)
{
    /// <summary>Runs a program, without a shell, to its end. One that cannot be started counts as failed.</summary>
    public static async Task<ToolRun> OfAsync(
        IReadOnlyList<string> command,
        CancellationToken cancellation,
        string? workingFolder = null
    )
    {
        using var process = new Process();
        process.StartInfo = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = workingFolder ?? Path.GetPathRoot(Environment.ProcessPath),
        };
        try
        {
            process.Start();
            process.StandardInput.Close();
            var readingOutput = process.StandardOutput.ReadToEndAsync(cancellation);
            var readingErrors = process.StandardError.ReadToEndAsync(cancellation);
            await process.WaitForExitAsync(cancellation);

            string output = await readingOutput;
            string errors = await readingErrors;
            return new ToolRun(Succeeded: process.ExitCode == 0, output, errors.Trim());
        }
        catch (Win32Exception error)
        {
            return new ToolRun(Succeeded: false, Output: "", Errors: error.Message);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }
}

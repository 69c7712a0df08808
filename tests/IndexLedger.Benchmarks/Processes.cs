using System.Diagnostics;

namespace IndexLedger.Benchmarks;

internal sealed record Ended(Figure Time, Figure PeakMemory, string Output);

internal static class Processes
{
    public static Process Start(string program, params IEnumerable<string> arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        ) ?? throw new InvalidOperationException($"{program} did not start.");

    /// <summary>From its start to its exit, which must be a success.</summary>
    public static async Task<Ended> RunAsync(string program, params IEnumerable<string> arguments)
    {
        long start = Stopwatch.GetTimestamp(),
            peak = 0;
        using var process = Start(program, arguments);
        var (output, messages, exit) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            process.WaitForExitAsync()
        );
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
            peak = Math.Max(peak, PeakOf(process));
        var time = Stopwatch.GetElapsedTime(start);
        return process.ExitCode == 0
            ? new(new(time.TotalSeconds), new(peak, IsBytes: true), await output)
            : throw new InvalidOperationException(
                $"{Path.GetFileName(program)} {arguments.First()} failed:\n{await output}{await messages}"
            );
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}

/// <summary>A process that listens on loopback, and a client of it.</summary>
internal sealed class Listener(Process process, HttpClient client) : IDisposable
{
    public const string Announcement = "Serving on ";

    public HttpClient Client => client;

    public static async Task<Listener> StartAsync(string key, string program, params IEnumerable<string> arguments)
    {
        var process = Processes.Start(program, arguments);
        string? line;
        do
        {
            line = await process.StandardError.ReadLineAsync()
                ?? throw new InvalidOperationException("The service ended before it listened.");
        } while (!line.StartsWith(Announcement, StringComparison.Ordinal));
        _ = process.StandardError.ReadToEndAsync();
        return new(
            process,
            new()
            {
                BaseAddress = new(line.Split(' ')[2].TrimEnd('.')),
                DefaultRequestHeaders = { Authorization = new("Bearer", key) },
            }
        );
    }

    public void Dispose()
    {
        client.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

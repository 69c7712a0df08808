using System.Diagnostics;

namespace IndexLedger.Benchmarks;

internal static class Processes
{
    private static readonly TimeSpan MemorySampleInterval = TimeSpan.FromMilliseconds(100);

    public static Process Start(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
    }

    /// <summary>From its start to its exit, which must be a success.</summary>
    public static async Task<FinishedRun> RunAsync(string program, params IEnumerable<string> arguments)
    {
        long start = Stopwatch.GetTimestamp();
        using var process = Start(program, arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var messages = process.StandardError.ReadToEndAsync();
        long peakBytes = await WatchMemoryUntilExitAsync(process);
        var time = Figure.Since(start);

        if (process.ExitCode != 0)
        {
            string command = $"{Path.GetFileName(program)} {arguments.First()}";
            throw new InvalidOperationException($"{command} failed:\n{await output}{await messages}");
        }

        return new FinishedRun(time, Figure.Bytes(peakBytes), await output);
    }

    /// <summary>The peak can be read only while the process lives.</summary>
    private static async Task<long> WatchMemoryUntilExitAsync(Process process)
    {
        long peakBytes = 0;
        var exit = process.WaitForExitAsync();
        while (await Task.WhenAny(exit, Task.Delay(MemorySampleInterval)) != exit)
            peakBytes = Math.Max(peakBytes, ReadPeakBytes(process));
        return peakBytes;
    }

    private static long ReadPeakBytes(Process process)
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

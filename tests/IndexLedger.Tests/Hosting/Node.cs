using System.Diagnostics;
using System.Text;

namespace IndexLedger.Tests.Hosting;

/// <summary>A real process that serves on a free loopback port.</summary>
internal sealed class Node(Process process) : IDisposable
{
    private readonly StringBuilder log = new();
    private readonly TaskCompletionSource<string> url = new();

    public string Url => url.Task.Result;

    public string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    public static async Task<Node> StartAsync(Executable cli, params string[] command)
    {
        var process = cli.Start([.. command, "--urls", "http://127.0.0.1:0"]);
        var node = new Node(process);
        process.ErrorDataReceived += (_, line) => node.Hear(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        await node.url.Task.WaitAsync(Cancellation);
        return node;
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        // Asked to stop, so that an embedded database stops with it.
        if (!process.HasExited && !OperatingSystem.IsWindows())
            Process.Start("sh", ["-c", $"kill {process.Id}"]).WaitForExit();
        if (!process.WaitForExit(TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 0 : 40)))
            Kill();
        process.Dispose();
    }

    private void Hear(string? line)
    {
        lock (log)
            log.AppendLine(line);
        if (line is null)
            url.TrySetException(new InvalidOperationException($"The service ended:\n{Log}"));
        else if (line.StartsWith("Serving on ", StringComparison.Ordinal))
            url.TrySetResult(line.Split(' ')[2].TrimEnd('.'));
    }
}

using System.Diagnostics;
using System.Text;
using IndexLedger.Database.Unix;

namespace IndexLedger.Tests.Support;

/// <summary>A real process that serves on a free loopback port.</summary>
internal sealed class Node(Process process) : IDisposable
{
    public const string AnyLoopbackPort = "http://127.0.0.1:0";

    private const string Announcement = "Serving on ";
    private const int SigTerm = 15;

    private static readonly TimeSpan LongestShutdown = TimeSpan.FromSeconds(40);

    private readonly StringBuilder log = new();

    // Otherwise the test would go on in the thread that reads the log, and hold up the lines that follow.
    private readonly TaskCompletionSource<string> announcedUrl = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );

    public string Url { get; private set; } = "";

    /// <summary>Its standard error so far.</summary>
    public string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    /// <summary>Returns once it takes requests.</summary>
    public static async Task<Node> StartAsync(Executable cli, params string[] command)
    {
        var process = cli.Start([.. command, "--urls", AnyLoopbackPort]);
        var node = new Node(process);
        process.ErrorDataReceived += (_, line) => node.OnLogLine(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        node.Url = await node.announcedUrl.Task.WaitAsync(Cancellation);
        return node;
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        if (!process.HasExited && !OperatingSystem.IsWindows())
        {
            // Asked to stop, so that an embedded database stops with it.
            _ = Libc.kill(process.Id, SigTerm);
            process.WaitForExit(LongestShutdown);
        }

        if (!process.HasExited)
            Kill();
        process.Dispose();
    }

    /// <param name="line">Null once the process has ended.</param>
    private void OnLogLine(string? line)
    {
        lock (log)
            log.AppendLine(line);

        if (line is null)
        {
            announcedUrl.TrySetException(new InvalidOperationException($"The service ended:\n{Log}"));
        }
        else if (line.StartsWith(Announcement, StringComparison.Ordinal))
        {
            string url = line[Announcement.Length..].Split(' ')[0];
            announcedUrl.TrySetResult(url.TrimEnd('.'));
        }
    }
}

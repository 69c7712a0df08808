using System.Diagnostics;
using System.Net.Http.Headers;

namespace IndexLedger.Benchmarks;

/// <summary>A process that listens on loopback, and a client of it.</summary>
internal sealed class Listener(Process process, HttpClient client) : IDisposable
{
    public const string AnyLoopbackPort = "http://127.0.0.1:0";
    public const string Announcement = "Serving on ";

    public HttpClient Client => client;

    /// <param name="key">Sent with every request.</param>
    public static async Task<Listener> StartAsync(string key, string program, params IEnumerable<string> arguments)
    {
        var process = Processes.Start(program, arguments);
        var address = await ReadAddressAsync(process.StandardError);
        // A log that nobody reads would fill its pipe and stop the process.
        _ = process.StandardError.ReadToEndAsync();

        var client = new HttpClient { BaseAddress = address };
        client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
        return new Listener(process, client);
    }

    public Task<Figure> TimeGetAsync(string address) => Figure.TimeAsync(() => client.GetByteArrayAsync(address));

    public void Dispose()
    {
        client.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static async Task<Uri> ReadAddressAsync(StreamReader log)
    {
        while (await log.ReadLineAsync() is { } line)
        {
            if (!line.StartsWith(Announcement, StringComparison.Ordinal))
                continue;
            string url = line[Announcement.Length..].Split(' ')[0];
            return new Uri(url.TrimEnd('.'));
        }

        throw new InvalidOperationException("The service ended before it listened.");
    }
}

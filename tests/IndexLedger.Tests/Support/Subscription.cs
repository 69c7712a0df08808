using System.Net.ServerSentEvents;
using System.Text.Json;

namespace IndexLedger.Tests.Support;

/// <summary>A client of a stream of live levels, which reads only when it is asked to.</summary>
internal sealed class Subscription(HttpClient client, HttpResponseMessage response) : IDisposable
{
    private IAsyncEnumerator<SseItem<string>>? events;

    public HttpResponseMessage Response => response;
    public string? LastId { get; private set; }

    /// <param name="path">Below /api/v1.</param>
    public static async Task<Subscription> OpenAsync(string url, string path, string key, string? lastId = null)
    {
        var client = new HttpClient();
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{url}/api/v1/{path}");
        request.Headers.Add("Authorization", $"Bearer {key}");
        request.Headers.Add("Accept", "text/event-stream");
        if (lastId is not null)
            request.Headers.Add("Last-Event-ID", lastId);
        return new Subscription(
            client,
            await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation)
        );
    }

    /// <returns>Null once the stream has ended.</returns>
    public async Task<SseItem<string>?> NextAsync()
    {
        events ??= SseParser
            .Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(Cancellation))
            .EnumerateAsync(Cancellation)
            .GetAsyncEnumerator(Cancellation);

        // This only ends a test that would never end.
        if (!await events.MoveNextAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2), Cancellation))
            return null;
        LastId = events.Current.EventId;
        return events.Current;
    }

    /// <summary>The next event's indices and levels, as in "p 101, q 101".</summary>
    public async Task<string> NextLevelsAsync()
    {
        var levels = JsonElement.Parse(Assert.NotNull(await NextAsync()).Data).EnumerateArray();
        return string.Join(", ", levels.Select(each => $"{each.GetProperty("index")} {each.GetProperty("level")}"));
    }

    public void Dispose()
    {
        response.Dispose();
        client.Dispose();
    }
}

using System.Net.ServerSentEvents;
using System.Text.Json;

namespace IndexLedger.Benchmarks;

/// <param name="Second">The levels' time, since 1970.</param>
/// <param name="Delay">In seconds, until the last byte of the event had come.</param>
internal sealed record LiveDelivery(long Second, int Levels, double Delay);

/// <summary>Takes every index's levels, and notes when they came.</summary>
internal sealed class LiveSubscriber(HttpClient client)
{
    private volatile bool hasHeard;

    public bool HasHeard => hasHeard;

    /// <summary>To be read once it has stopped listening.</summary>
    public List<LiveDelivery> Deliveries { get; } = [];

    public async Task ListenAsync(CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/v1/live");
        request.Headers.Accept.ParseAdd("text/event-stream");
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
        var body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(stop);
        try
        {
            await foreach (var item in SseParser.Create(body, Read).EnumerateAsync(stop))
            {
                Deliveries.Add(item.Data);
                hasHeard = true;
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // The run is over.
        }
    }

    /// <summary>The levels of an event have one time, so only the first is parsed.</summary>
    private static LiveDelivery Read(string type, ReadOnlySpan<byte> data)
    {
        var now = DateTimeOffset.UtcNow;
        var first = JsonElement.Parse(data[1..(data.IndexOf((byte)'}') + 1)]);
        var time = first.GetProperty("time").GetDateTimeOffset();
        return new LiveDelivery(time.ToUnixTimeSeconds(), data.Count((byte)'{'), (now - time).TotalSeconds);
    }
}

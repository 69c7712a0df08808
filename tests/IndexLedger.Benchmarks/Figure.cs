using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace IndexLedger.Benchmarks;

/// <summary>A number of seconds or of bytes, shown in a unit that suits it.</summary>
internal readonly record struct Figure(double Value, bool IsBytes)
{
    public static Figure Seconds(double seconds) => new(seconds, IsBytes: false);

    public static Figure Bytes(double bytes) => new(bytes, IsBytes: true);

    /// <param name="timestamp">From <see cref="Stopwatch.GetTimestamp"/>.</param>
    public static Figure Since(long timestamp) => Seconds(Stopwatch.GetElapsedTime(timestamp).TotalSeconds);

    public static Figure Median(IEnumerable<Figure> times) => Seconds(times.Select(time => time.Value).Median());

    public static async Task<Figure> TimeAsync(Func<Task> work)
    {
        long start = Stopwatch.GetTimestamp();
        await work();
        return Since(start);
    }

    public override string ToString()
    {
        if (IsBytes)
            return $"{Value / 1e6:N0} MB";
        return Value switch
        {
            >= 0.1 => $"{Value:0.00} s",
            >= 1e-4 => $"{Value * 1e3:0.00} ms",
            _ => $"{Value * 1e6:0.00} µs",
        };
    }
}

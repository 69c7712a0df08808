using System.Text;
using IndexLedger.Cli;

namespace IndexLedger.Tests.Support;

/// <summary>
/// What one command writes to the console. The console belongs to the whole process and tests run side by side, so
/// each write goes to the capture of the asynchronous flow that makes it.
/// </summary>
internal sealed class CapturedConsole
{
    private static readonly AsyncLocal<CapturedConsole?> Current = new();

    private readonly StringBuilder output = new();
    private readonly StringBuilder messages = new();

    static CapturedConsole()
    {
        Console.SetOut(new RoutingWriter(Console.Out, () => Current.Value?.output));
        Console.SetError(new RoutingWriter(Console.Error, () => Current.Value?.messages));
    }

    public static Terminal Terminal => new(Console.Out, Console.Error, () => new DecodingStream(Console.Out));

    public string Output => Read(output);

    public string Messages => Read(messages);

    /// <summary>Captures until the calling asynchronous method returns.</summary>
    public static CapturedConsole Begin()
    {
        var console = new CapturedConsole();
        Current.Value = console;
        return console;
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    /// <summary>Writes to the current capture, and to the real console where there is none.</summary>
    private sealed class RoutingWriter(TextWriter console, Func<StringBuilder?> findCapture) : TextWriter
    {
        public override Encoding Encoding => console.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value)
        {
            if (findCapture() is not { } capture)
            {
                console.Write(value);
                return;
            }

            lock (capture)
                capture.Append(value);
        }
    }

    /// <summary>Collects UTF-8, and writes it as text when it is closed.</summary>
    private sealed class DecodingStream(TextWriter target) : MemoryStream
    {
        protected override void Dispose(bool disposing)
        {
            if (disposing && CanWrite)
                target.Write(Encoding.UTF8.GetString(ToArray()));
            base.Dispose(disposing);
        }
    }
}

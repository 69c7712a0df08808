using IndexLedger.Database;
using IndexLedger.Engine;
using Npgsql;

namespace IndexLedger.Tests.Database;

public sealed class ConnectionStringsTests
{
    [Theory]
    [InlineData(" Host=db;Username=u;Password='a;b' ", "Host=db;Username=u;Password='a;b'")]
    [InlineData("postgres://db", "Host=db")]
    [InlineData("postgresql://u:p@db:6543/ledger", "Host=db;Port=6543;Username=u;Password=p;Database=ledger")]
    [InlineData(
        "postgres://u%40x:p%2F%3B+%25@db/my%20ledger",
        "Host=db;Username=u@x;Password='p/;+%';Database=my ledger"
    )]
    [InlineData("postgres://u:p@s:s@db", "Host=db;Username=u;Password=p@s:s")]
    [InlineData("postgres://[::1]:6543", "Host=::1;Port=6543")]
    [InlineData(
        "postgres://a:1,b:2/l?target_session_attrs=read-write",
        "Host=a:1,b:2;Database=l;Target Session Attributes=read-write"
    )]
    [InlineData("postgres://%2Fsockets/l", "Host=/sockets;Database=l")]
    [InlineData(
        "postgres:///l?host=/sockets&port=7&user=u&password=p",
        "Host=/sockets;Port=7;Database=l;Username=u;Password=p"
    )]
    [InlineData(
        "postgres://db?sslmode=verify-full&sslrootcert=ca.pem",
        "Host=db;SSL Mode=VerifyFull;Root Certificate=ca.pem"
    )]
    [InlineData(
        "postgres://db?application_name=x&connect_timeout=3&channel_binding=require",
        "Host=db;Application Name=x;Timeout=3;Channel Binding=Require"
    )]
    public void Both_forms_give_the_same_settings(string text, string expected) =>
        Assert.Equal(Settings(expected), Settings(ConnectionStrings.FromUserText(text)));

    [Theory]
    [InlineData("", "no host")]
    [InlineData("Password=secret", "no host")]
    [InlineData("secret", "malformed")]
    [InlineData("mysql://u:secret@db/l", "malformed")]
    [InlineData("Host=db;Password=a;secret=b", "keyword")]
    [InlineData("Host=db;Port=secret", "value")]
    [InlineData("postgres://u:secret", "port")]
    [InlineData("postgres://u:secret@db:70000", "port")]
    [InlineData("postgres://u:12/secret@db/l", "%2F")]
    [InlineData("postgres://u:secret@db?sslmode=secret", "query parameter")]
    [InlineData("postgres://db?password=a&secret=b", "query parameter")]
    [InlineData("postgres://db?password=a&secret", "query parameter")]
    public void Bad_text_is_refused_without_being_echoed(string text, string cause)
    {
        var refusal = Assert.Throws<RefusalException>(() => ConnectionStrings.FromUserText(text));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("secret", refusal.ToString());
    }

    private static string[] Settings(string text) =>
        [.. new NpgsqlConnectionStringBuilder(text).Select(pair => $"{pair.Key}={pair.Value}").Order()];
}

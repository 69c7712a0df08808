using System.Globalization;
using System.Text.RegularExpressions;
using IndexLedger.Engine;
using Npgsql;

namespace IndexLedger.Database;

/// <summary>Reads the value of <c>--database</c>.</summary>
/// <remarks>
/// A refusal quotes no part of the text and carries no inner exception: in malformed text any part may be the password.
/// </remarks>
internal static partial class ConnectionStrings
{
    private const string UrlExpression =
        "^postgres(ql)?://"
        + "((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?"
        + "(?<hosts>[^/?]*)"
        + "(/(?<database>[^?]*))?"
        + "([?](?<query>.*))?$";

    /// <summary>
    /// Turns an Npgsql string, or a <c>postgres://</c> or <c>postgresql://</c> URL, into an Npgsql string.
    /// </summary>
    public static string FromUserText(string text)
    {
        text = text.Trim();
        var url = UrlPattern().Match(text);
        var settings = url.Success ? FromUrl(url) : FromKeywords(text);
        if (string.IsNullOrWhiteSpace(settings.Host))
            throw Refusal("it names no host");
        return settings.ConnectionString;
    }

    private static NpgsqlConnectionStringBuilder FromKeywords(string text)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception error) when (IsBadSetting(error))
        {
            throw Refusal("it is malformed, or has a keyword or value that Npgsql does not know");
        }
    }

    // System.Uri rejects PostgreSQL's empty hosts, host lists and percent-escaped socket folders.
    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        if (url.Groups["database"].Value.Contains('@'))
            throw Refusal("it has an @ after a /; in a user name or password, write / as %2F");

        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = Unescape(url.Groups["user"]),
            Password = Unescape(url.Groups["password"]),
            Database = Unescape(url.Groups["database"]),
        };
        SetHosts(settings, url.Groups["hosts"].Value);

        var parameters = url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries);
        foreach (var parameter in parameters)
        {
            if (parameter.Split('=', 2) is not [var name, var value])
                throw Refusal("a query parameter has no value");
            SetParameter(settings, Uri.UnescapeDataString(name), Uri.UnescapeDataString(value));
        }

        return settings;
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string hosts)
    {
        var addresses = hosts.Split(',').Select(host => HostAndPortPattern().Match(host)).ToList();
        if (!addresses.All(address => address.Success && HasValidPort(address)))
            throw Refusal("its port is not a number from 1 to 65535, or its password needs percent-escapes");

        if (addresses is not [var only])
        {
            // Npgsql reads a list of hosts, each with its port, as it is.
            settings.Host = Uri.UnescapeDataString(hosts);
            return;
        }

        settings.Host = Unescape(only.Groups["host"]);
        if (only.Groups["port"].Success)
            settings.Port = ParsePort(only);
    }

    private static void SetParameter(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        string keyword = name switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "connect_timeout" => "Timeout",
            "sslmode" => "SSL Mode",
            "sslcert" => "SSL Certificate",
            "sslkey" => "SSL Key",
            "sslpassword" => "SSL Password",
            "sslrootcert" => "Root Certificate",
            "target_session_attrs" => "Target Session Attributes",
            _ => name.Replace('_', ' '),
        };
        // PostgreSQL's verify-full is Npgsql's VerifyFull.
        string setting = name == "sslmode" ? value.Replace("-", "") : value;
        try
        {
            settings[keyword] = setting;
        }
        catch (Exception error) when (IsBadSetting(error))
        {
            throw Refusal("a query parameter is unknown or has a bad value");
        }
    }

    private static bool HasValidPort(Match address) =>
        !address.Groups["port"].Success || ParsePort(address) is >= 1 and <= 65535;

    private static int ParsePort(Match address) =>
        int.Parse(address.Groups["port"].Value, CultureInfo.InvariantCulture);

    private static string? Unescape(Group part) => part.Length == 0 ? null : Uri.UnescapeDataString(part.Value);

    private static bool IsBadSetting(Exception error) =>
        error
            is ArgumentException
                or FormatException
                or OverflowException
                or KeyNotFoundException
                or InvalidCastException;

    private static RefusalException Refusal(string cause) =>
        new(
            $"The database connection cannot be read: {cause}. "
                + "Write postgres://USER:PASSWORD@HOST:PORT/DATABASE "
                + "or \"Host=HOST;Username=USER;Password=PASSWORD;Database=DATABASE\"."
        );

    [GeneratedRegex(UrlExpression, RegexOptions.IgnoreCase)]
    private static partial Regex UrlPattern();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex HostAndPortPattern();
}

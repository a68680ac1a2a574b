using System.Net;
using System.Security.Cryptography;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Hosting;

/// <summary>Reads the keys about addresses and secrets that site files and network files share.</summary>
public static class LinkSections
{
    /// <summary>
    /// Reads a broker's address and the credentials beside it. Null if the address is absent or faulty.
    /// </summary>
    /// <param name="user">The name to log in with, unless the file gives another.</param>
    public static BrokerAccess? ReadAccess(YamlMap map, string key, string about, string user)
    {
        string address = string.Join(' ', map.Words(key, $"{about}: {BrokerAccess.Forms}. Those of a list are tried in turn."));
        Credentials credentials = ReadCertificates(
            map,
            "The authority that issued the broker's certificate.",
            "This client's certificate, instead of a password."
        ) with
        {
            UserName = map.OptionalText(
                "user",
                "The name to log in with. By default, the tank's id or NETWORK-coordinator."
            ) ?? user,
        };
        credentials = ReadPassword(map, credentials);
        if (BrokerAccess.Parse(address) is not { } broker)
        {
            if (map.Has(key))
            {
                map.Refuse(
                    key,
                    "This is not a broker's address.",
                    $"Write {BrokerAccess.Forms}, without a password in it. A list has up to 16, all of one form."
                );
            }

            return null;
        }

        bool isLoopback = broker.Each.All(one =>
            one.Host == "localhost" || (IPAddress.TryParse(one.Host, out IPAddress? ip) && IPAddress.IsLoopback(ip))
        );
        if (!broker.UsesTls && (map.Has("caFile") || map.Has("certificateFile")))
        {
            map.Refuse(key, "Certificates are named, but this address does not use TLS.", "Start it with mqtts://.");
        }
        else if (!broker.UsesTls && !isLoopback)
        {
            map.Warn(
                key,
                "Without TLS, anyone on the way can read the password and forge commands.",
                "Use mqtts://, unless the link runs in a VPN."
            );
        }

        return broker with
        {
            Credentials = credentials,
        };
    }

    /// <summary>Adds where the password lies: in a file or in a variable.</summary>
    public static Credentials ReadPassword(YamlMap map, Credentials credentials)
    {
        if (map.Has("passwordFile") && map.Has("passwordVariable"))
            map.Refuse("passwordVariable", "The password is named twice.", "Keep this or passwordFile.");
        return credentials with
        {
            PasswordFile = ExistingFile(map, "passwordFile", "A file that holds the password."),
            PasswordVariable = map.OptionalText(
                "passwordVariable",
                "The name of an environment variable that holds the password."
            ),
        };
    }

    public static Credentials ReadCertificates(YamlMap map, string aboutAuthority, string aboutCertificate) =>
        ReadCertificate(map, aboutCertificate, ExistingFile(map, "caFile", aboutAuthority));

    public static Credentials ReadCertificate(YamlMap map, string aboutCertificate, string? authorityFile = null)
    {
        Credentials credentials = new()
        {
            AuthorityFile = authorityFile,
            CertificateFile = ExistingFile(map, "certificateFile", aboutCertificate),
            KeyFile = ExistingFile(map, "keyFile", "The certificate's private key, unless it is in the same file."),
        };
        if (map.Has("keyFile"))
            map.Require("certificateFile");
        try
        {
            credentials.Verify();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            map.Warn(
                "certificateFile",
                $"The certificates cannot be used: {error.Message}",
                "Give PEM files, and the key that belongs to the certificate."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Warned of already, by name.
        }

        return credentials;
    }

    /// <summary>
    /// Reads an address to listen on. Beyond loopback it is refused unless clients must prove who they are.
    /// </summary>
    public static IPEndPoint ReadListen(
        YamlMap map,
        string about,
        IPEndPoint byDefault,
        bool authenticates,
        string howToAuthenticate
    )
    {
        if (
            !IPEndPoint.TryParse(
                map.Text("listen", $"{about}: IP:PORT.", byDefault.ToString()),
                out IPEndPoint? endPoint
            )
            || endPoint.Port == 0
        )
        {
            map.Refuse("listen", "This is not an address with a port.", $"Write it as {byDefault}.");
        }
        else if (!IPAddress.IsLoopback(endPoint.Address) && !authenticates)
        {
            map.Refuse(
                "listen",
                "Anyone who can reach this address would be let in.",
                $"Listen on 127.0.0.1, or {howToAuthenticate}."
            );
        }

        return endPoint ?? byDefault;
    }

    /// <summary>
    /// A secret that is missing is only a warning: the tank must come under control without its link.
    /// </summary>
    public static string? ExistingFile(YamlMap map, string key, string about)
    {
        string? path = map.OptionalPath(key, about);
        if (path is not null && !File.Exists(path))
        {
            map.Warn(
                key,
                $"There is no file {Problem.Quote(path)} that this user can see.",
                "Put it there; it is read each time it is needed."
            );
        }

        return path;
    }
}

using System.Buffers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using MQTTnet.Certificates;
using MQTTnet.Protocol;
using MQTTnet.Server;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Security;

/// <summary>How the embedded broker proves itself, and whom it lets in.</summary>
/// <param name="Own">
/// The broker's certificate and key, which turn TLS on; and the authority of the clients' certificates.
/// </param>
/// <param name="PasswordFile">
/// Users and hashed passwords. Like the certificates, it is read afresh for each login.
/// </param>
public sealed record BrokerSecurity(Credentials Own, string? PasswordFile, TopicRights Rights)
{
    public bool Authenticates => PasswordFile is not null || Own.AuthorityFile is not null;
}

/// <summary>Checks each login, subscription and message at the embedded broker.</summary>
internal sealed class BrokerAccessControl(BrokerSecurity security, Action refused) : ICertificateProvider
{
    private const string UserKey = "user";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    private X509Certificate2? certificate;

    public TopicRights Rights { get; set; } = security.Rights;

    /// <summary>Those who proved who they are, and are not in the network file.</summary>
    public Strangers Strangers { get; } = new();

    /// <summary>Lets the coordinator in the same process log in. It exists only in memory.</summary>
    public string OwnPassword { get; } = RandomNumberGenerator.GetHexString(48);

    public static string? UserOf(MqttClientStatus client) => client.Session?.Items[UserKey] as string;

    // While certificate and key are being replaced they do not match for a moment, and the old pair serves on.
    public X509Certificate2? GetCertificate()
    {
        try
        {
            return certificate = security.Own.ReadCertificate();
        }
        catch (Exception error)
            when (certificate is not null && error is (IOException or CryptographicException or ArgumentException))
        {
            return certificate;
        }
    }

    public void Guard(MqttServer server)
    {
        server.ValidatingConnectionAsync += async login =>
        {
            string? user = Identify(login);
            if (user is not null && !Rights.Knows(user))
                Strangers.Note(user);
            if (
                user is not null
                && Rights.Knows(user)
                && OwnsId(user, login.ClientId)
                && !await IsAnothersAsync(server, user, login.ClientId)
            )
            {
                login.SessionItems[UserKey] = user;
            }
            else
            {
                login.ReasonCode = Refuse(MqttConnectReasonCode.NotAuthorized);
            }
        };
        server.InterceptingSubscriptionAsync += request =>
        {
            if (
                request.SessionItems[UserKey] is not string user
                || !Rights.MaySubscribe(user, request.TopicFilter.Topic)
            )
            {
                request.ProcessSubscription = false;
                request.Response.ReasonCode = Refuse(MqttSubscribeReasonCode.NotAuthorized);
            }

            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += message =>
        {
            if (
                message.SessionItems[UserKey] is not string user
                || !Rights.MayPublish(user, message.ApplicationMessage.Topic, () =>
                    message.ApplicationMessage.Payload.ToArray()
                )
            )
            {
                message.ProcessPublish = false;
                message.Response.ReasonCode = Refuse(MqttPubAckReasonCode.NotAuthorized);
            }

            return Task.CompletedTask;
        };
    }

    /// <summary>
    /// For the TLS handshake. A client without a certificate gets on to the login if there are passwords.
    /// </summary>
    public bool AcceptsCertificate(X509Certificate? presented)
    {
        bool isAccepted = presented is X509Certificate2 client
            ? IsIssuedByAuthority(client)
            : security.PasswordFile is not null;
        return isAccepted || Refuse(false);
    }

    // Nobody may throw another off the broker by taking its client id. A SCADA may choose any that names nobody.
    private bool OwnsId(string user, string clientId) =>
        clientId == $"{Rights.Group}:{user}"
        || (
            !Rights.Sites.Contains(user)
            && clientId.Split(':')[0] is var named
            && (named == user || (Rights.IsScada(user) && named != Rights.Group && !Rights.Knows(named)))
        );

    // Taking over a connection would also take over its user's rights.
    private async Task<bool> IsAnothersAsync(MqttServer server, string user, string clientId) =>
        Rights.IsScada(user)
        && (await server.GetClientsAsync()).Any(client => client.Id == clientId && UserOf(client) != user);

    private T Refuse<T>(T answer)
    {
        refused();
        return answer;
    }

    private bool IsIssuedByAuthority(X509Certificate2 client)
    {
        using X509Chain chain = new();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.ApplicationPolicy.Add(new Oid(ClientAuthentication));
        chain.ChainPolicy.CustomTrustStore.AddRange(security.Own.ReadAuthorities() ?? []);
        return chain.Build(client);
    }

    private string? Identify(ValidatingConnectionEventArgs login)
    {
        if (login.ClientCertificate is { } client)
            return client.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
        if (login is not { UserName: { } user, RawPassword: { } password })
            return null;
        try
        {
            bool isOwn =
                user == Rights.HostId
                && CryptographicOperations.FixedTimeEquals(password, Encoding.UTF8.GetBytes(OwnPassword));
            return isOwn || (security.PasswordFile is { } file && PasswordFile.Accepts(file, user, password))
                ? user
                : null;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or FormatException
                        or OverflowException
                        or ArgumentException
            )
        {
            return null;
        }
    }
}

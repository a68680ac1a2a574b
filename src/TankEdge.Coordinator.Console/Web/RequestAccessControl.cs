using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using TankEdge.Coordinator.ControlRoom.Views;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>
/// Stands before every request: headers that keep a browser strict, the session, the role, and forged requests.
/// </summary>
internal sealed class RequestAccessControl(Sessions sessions)
{
    public const string SessionPath = "/api/session";
    public const string ActivityPath = "/api/session/activity";
    public const string DescriptionPath = "/api/openapi.json";

    private const string Policy =
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    /// <summary>Cookies do not tell ports apart, and one machine may serve two networks.</summary>
    public static string CookieOf(HttpContext context) => $"tankedge-{context.Connection.LocalPort}";

    public static Session? SessionOf(HttpContext context) => context.Features.Get<Session>();

    public static string UserOf(HttpContext context) => SessionOf(context)?.User ?? "";

    public async Task HandleAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        try
        {
            Admit(context);
            await next(context);
        }
        catch (Exception error)
            when (error is RefusedException or BadHttpRequestException && !context.Response.HasStarted)
        {
            int status = (error as RefusedException)?.Status ?? (error as BadHttpRequestException)?.StatusCode ?? 400;
            string why = error.InnerException is JsonException json
                ? $"The body is not the JSON that this route takes, at {json.Path}. See {DescriptionPath}."
                : error.Message;
            await Results.Problem(why, statusCode: status).ExecuteAsync(context);
        }
    }

    private static bool IsThisMachine(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private void Admit(HttpContext context)
    {
        HttpRequest request = context.Request;

        // A foreign page could otherwise reach the open console through a name of its own that points here.
        if (sessions.Local is not null && !IsThisMachine(request.Host.Host))
        {
            throw new RefusedException(
                403,
                "Without users, the console answers only to localhost and its addresses. Set console.usersFile."
            );
        }

        bool isChange = !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method);
        if (isChange && request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin"))
            throw new RefusedException(403, "Another site's page may not act here.");
        if (!request.Path.StartsWithSegments("/api"))
            return;
        string? bearer = request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var token] ? token : null;
        Session? session = sessions.Find(bearer ?? request.Cookies[CookieOf(context)]);
        context.Features.Set(session);
        bool isAboutSession = request.Path == SessionPath;
        if (request.Path == DescriptionPath || (isAboutSession && !HttpMethods.IsDelete(request.Method)))
            return;
        if (session is null)
            throw new RefusedException(401, "Log in first.");
        if (
            isChange
            && (bearer is null || sessions.Local is not null)
            && !Sessions.AreEqual(request.Headers["X-CSRF-Token"].ToString(), session.CsrfToken)
        )
        {
            throw new RefusedException(403, $"Send the csrfToken of {SessionPath} as X-CSRF-Token.");
        }

        // A page reads by itself, with its cookie. A program has nothing but its requests to show that it is there.
        if (isChange || bearer is not null)
            sessions.NoteActivity(session);
        if (isChange && !isAboutSession && request.Path != ActivityPath && session.Role != Role.Operator)
            throw new RefusedException(403, "A viewer may only look. Log in as an operator.");
    }
}

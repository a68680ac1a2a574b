using System.ComponentModel;

namespace TankEdge.Coordinator.ControlRoom.Views;

internal enum Role
{
    Viewer,
    Operator,
}

internal sealed record LogIn(string User, string Password);

internal sealed record SessionView(
    [property: Description("Null until someone has logged in.")] string? User,
    Role? Role,
    [property: Description(
        "False if there are no users: the console then serves this machine only, and whoever is on it is an operator."
    )]
        bool HasUsers,
    [property: Description("Send it as X-CSRF-Token with every change that is made with the cookie.")]
        string? CsrfToken,
    [property: Description(
        "Only in the answer to a log-in. A program sends it as 'Authorization: Bearer TOKEN' instead of the cookie."
    )]
        string? Token = null,
    [property: Description("A session ends when its user has done nothing for this long. Null without an idle lock.")]
        double? IdleLockS = null
);

[Description("Give either an opening or an outflow.")]
internal sealed record ManualRequest(
    double DurationS,
    [property: Description("From 0 to 1.")] double? Opening = null,
    double? OutflowLps = null,
    string? Note = null
);

internal enum AlarmStep
{
    Acknowledge,
    Shelve,
    Unshelve,
}

internal sealed record AlarmRequest(
    AlarmStep Action,
    [property: Description("How long to shelve.")] double? DurationS = null,
    string? Note = null
);

internal sealed record ApprovalRequest(double DurationS, string? Note = null);

internal sealed record DisturbanceRequest(
    Disturbance Disturbance,
    [property: Description("For those that hit one tank.")] string? Tank = null,
    bool On = true
);

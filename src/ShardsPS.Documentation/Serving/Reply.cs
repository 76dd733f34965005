using System.Net;
using ShardsPS.Documentation.Pages;

namespace ShardsPS.Documentation.Serving;

/// <summary>The answer to a request.</summary>
internal abstract record Reply
{
    internal sealed record File(string Path) : Reply;

    internal sealed record Content(string Name, byte[] Bytes) : Reply;

    /// <summary>Leads to a path from the site's root.</summary>
    internal sealed record Redirect(string Target) : Reply;

    internal sealed record Page(HttpStatusCode Status, Notice Notice) : Reply;
}

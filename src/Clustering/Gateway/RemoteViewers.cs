using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The viewers of the pages that are open on dashboard nodes. Each lasts for one term of its node, since a page that has
/// missed an update must be sent everything again.
/// </summary>
internal sealed class RemoteViewers(IStudio dashboard)
{
    private readonly Dictionary<(long Term, int Page), IViewer> _viewers = [];

    /// <summary>
    /// Returns the update, if the message requests one. It is built on another thread, so that it delays no tick's batch.
    /// </summary>
    public Task<PageUpdate>? Receive(long term, IPageMessage message)
    {
        var key = (term, message.Page);
        var viewer = _viewers[key] = _viewers.GetValueOrDefault(key) ?? dashboard.Admit();
        switch (message)
        {
            case PageMessage pageMessage:
                viewer.Hear(pageMessage.Text);
                return null;
            case PageClosed:
                Close(key);
                return null;
            default:
                return Task.Run(() =>
                {
                    lock (viewer)
                        return new PageUpdate(message.Page, viewer.Update());
                });
        }
    }

    public void KeepOnly(IEnumerable<long?> terms)
    {
        foreach (var key in _viewers.Keys.Where(key => !terms.Contains(key.Term)).ToList())
            Close(key);
    }

    private void Close((long, int) key)
    {
        _viewers.Remove(key, out var viewer);
        viewer?.Dispose();
    }
}

<?xml version="1.0" encoding="UTF-8"?>
<protocol name="quire_windows_v1">
  <copyright>
    Copyright 2026 The Quire contributors. SPDX-License-Identifier: MIT OR Apache-2.0
  </copyright>

  <description summary="windows, layout, drawing and input">
    A window is a cheap rectangle in a tree that the compositor keeps for all clients. The
    compositor lays windows out from their rules, paints them from their display lists, and routes
    input to them.

    Lengths are logical pixels. The origin is at the lower left and y grows upward. Colours are
    0xRRGGBBAA, not premultiplied. 0x7468NN00 is tone NN of the user's theme, and changes with it.

    No request but pong has any effect until quire_windows_v1.commit. An event that would name
    another client's window has null in its place.

    Where the compositor asks a client something, it waits for the answer, 100 ms unless the user
    has chosen otherwise, and then goes on with the default that the event describes.
  </description>

  <interface name="quire_windows_v1" version="1">
    <description summary="a client's windows"/>

    <enum name="error">
      <entry name="cycle" value="0" summary="a window was inserted into itself or its descendant"/>
      <entry name="not_sibling" value="1" summary="the sibling has no parent of this client's"/>
      <entry name="too_deep" value="2" summary="windows are nested more than 200 deep"/>
      <entry name="bad_list" value="3" summary="a display list is unsealed, too large or malformed"/>
      <entry name="bad_value" value="4" summary="an argument is outside its range or enum"/>
      <entry name="already_bound" value="5" summary="a client binds this global once at a time"/>
      <entry name="over_limit" value="6" summary="too many windows or changes, or drawing too slow"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="let go">
        All windows made by this object leave the screen at once.
      </description>
    </request>

    <request name="create_window">
      <description summary="make a window">
        The window is empty and clear, stacks its children, and shows nowhere until it is inserted.
      </description>
      <arg name="id" type="new_id" interface="quire_window_v1"/>
    </request>

    <request name="commit">
      <description summary="apply all requests since the last commit">
        They are applied in order, laid out in one episode and shown in one frame.
      </description>
    </request>

    <request name="retire_stroke">
      <description summary="take over a stroke from the compositor">
        The stroke's live ink goes in the very frame that shows the next commit. Send it together
        with the display list that holds the stroke, or alone to discard the stroke.
      </description>
      <arg name="id_hi" type="uint"/>
      <arg name="id_lo" type="uint"/>
    </request>

    <enum name="scheme">
      <entry name="light" value="0"/>
      <entry name="dark" value="1"/>
      <entry name="e_ink" value="2" summary="pure contrast; nothing should be animated"/>
    </enum>

    <event name="environment">
      <description summary="the screen, the system font and the theme">
        Sent on binding, and whenever any of it changes. The compositor lays all windows out anew and
        recolours them by itself.
      </description>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="scale" type="fixed" summary="device pixels to the logical pixel"/>
      <arg name="font_family" type="string" summary="empty for the default"/>
      <arg name="font_size" type="fixed"/>
      <arg name="scheme" type="uint" enum="scheme"/>
      <arg name="left_handed" type="uint" summary="0 or 1"/>
    </event>

    <event name="clock_advanced">
      <description summary="a test has let time pass">Bring all timers this much nearer.</description>
      <arg name="milliseconds" type="uint"/>
    </event>

    <enum name="board">
      <entry name="clipboard" value="0" summary="what was last cut or copied"/>
      <entry name="primary" value="1" summary="what was last selected"/>
    </enum>

    <request name="set_clipboard">
      <description summary="put a parcel on the clipboard">
        A parcel is a sealed memfd that holds a CBOR array of [MIME type, byte string], the most faithful
        form first. The boards are those of wl_data_device and zwp_primary_selection_device_v1 too, and
        keep the parcel when this client has gone. Only the client that the user has last pressed on or
        typed in can set them or read them.
      </description>
      <arg name="board" type="uint" enum="board"/>
      <arg name="parcel" type="fd"/>
    </request>

    <request name="ask_clipboard">
      <description summary="ask for the first of some types that the clipboard has"/>
      <arg name="query" type="new_id" interface="quire_query_v1"/>
      <arg name="board" type="uint" enum="board"/>
      <arg name="kinds" type="string" summary="MIME types, one on each line"/>
    </request>

    <enum name="reception">
      <entry name="refused" value="0"/>
      <entry name="taken" value="1"/>
      <entry name="copied" value="2" summary="taken, but not whole, so the original stays even in a move"/>
    </enum>

    <request name="end_drop">
      <description summary="answer a dropped event">What is not taken is offered to the window's ancestors.</description>
      <arg name="serial" type="uint"/>
      <arg name="reception" type="uint" enum="reception"/>
    </request>

    <request name="decline_gesture">
      <description summary="pass the last gesture on to the ancestors of the window that got it"/>
      <arg name="serial" type="uint"/>
    </request>

    <event name="repaints_sent">
      <description summary="no more repaint events come until end_repaint"/>
    </event>

    <request name="end_repaint">
      <description summary="all that was asked for has been drawn"/>
    </request>

    <enum name="decision">
      <entry name="allow" value="0" summary="as asked"/>
      <entry name="rewrite" value="1" summary="with the bounds given"/>
      <entry name="rewrite_at_back" value="2" summary="the same, and an insertion goes behind all siblings"/>
      <entry name="veto" value="3" summary="nothing changes"/>
      <entry name="constrain" value="4" summary="nothing changes, and the child is told that the bounds given would do"/>
    </enum>

    <request name="decide">
      <description summary="answer a proposal"/>
      <arg name="serial" type="uint"/>
      <arg name="decision" type="uint" enum="decision"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <enum name="verdict">
      <entry name="go_on" value="0" summary="the event goes to the next recipient"/>
      <entry name="terminate" value="1" summary="it ends here"/>
      <entry name="skip" value="2" summary="for filters: it goes on to the first filter of at least the priority given"/>
      <entry name="purge" value="3" summary="for filters: it ends here, and so does the rest of its contact"/>
    </enum>

    <request name="answer">
      <description summary="answer a question about an event"/>
      <arg name="question" type="uint"/>
      <arg name="verdict" type="uint" enum="verdict"/>
      <arg name="priority" type="uint" summary="for skip; 256 skips all filters"/>
      <arg name="grabs" type="uint" summary="1 to take or keep the grab"/>
    </request>

    <event name="injection_ended">
      <description summary="an injected event has been routed"/>
      <arg name="serial" type="uint"/>
      <arg name="terminated" type="uint" summary="0 if it ran off the end of its recipients"/>
    </event>

    <event name="ping">
      <description summary="ask whether the client has caught up">
        Answer with pong, after committing all that earlier events call for. The compositor never
        waits for the answer; it uses it for the busy clock, and to tell scripts that all is idle.
      </description>
      <arg name="serial" type="uint"/>
    </event>

    <request name="pong">
      <description summary="answer a ping"/>
      <arg name="serial" type="uint"/>
    </request>
  </interface>

  <interface name="quire_window_v1" version="1">
    <description summary="a rectangle in the window tree">
      A window paints its background, border, text, display list and children, in that order, and
      all are cut off at its edges.

      It desires just enough room for its text or children, plus padding, within its size limits.
      Its parent's layout decides what it gets.
    </description>

    <request name="destroy" type="destructor">
      <description summary="destroy the window">Its children are orphaned.</description>
    </request>

    <!-- The tree -->

    <enum name="place">
      <entry name="front" value="0"/>
      <entry name="back" value="1"/>
    </enum>

    <request name="insert">
      <description summary="put the window into a parent">
        It leaves any earlier parent, and goes in front of all its siblings or behind them.
        Inserting it into the parent that it has restacks it. Layouts take children from back to
        front.
      </description>
      <arg name="parent" type="object" interface="quire_window_v1"/>
      <arg name="place" type="uint" enum="place"/>
    </request>

    <request name="insert_beside">
      <description summary="put the window just in front of another, or just behind it"/>
      <arg name="sibling" type="object" interface="quire_window_v1"/>
      <arg name="place" type="uint" enum="place"/>
    </request>

    <request name="extract">
      <description summary="take the window out of its parent">It keeps its own children.</description>
    </request>

    <event name="orphaned">
      <description summary="the parent has been destroyed"/>
    </event>

    <enum name="style" bitfield="true">
      <entry name="unpaintable" value="1" summary="drawing has no effect, and no repaint is asked for"/>
      <entry name="over_children" value="2" summary="drawing lands on the children too, but for guests"/>
      <entry name="over_siblings" value="4" summary="drawing lands on the siblings in front too"/>
      <entry name="parent_clip" value="8" summary="drawing is cut at the parent's edges instead"/>
      <entry name="repaints" value="16" summary="repaint events are sent"/>
      <entry name="captures_geometry" value="32" summary="proposal events are sent"/>
      <entry name="notices" value="64" summary="changed events are sent"/>
      <entry name="limit_to_root" value="128" summary="it never desires to be larger than the screen"/>
      <entry name="drag_at_once" value="256" summary="a contact drags it"/>
      <entry name="drag_on_hold" value="512" summary="a contact drags it after a hold"/>
      <entry name="drag_on_travel" value="1024" summary="a contact drags it once it has travelled"/>
      <entry name="resize_corner" value="2048" summary="the lower right corner resizes it"/>
      <entry name="resize_bottom" value="4096" summary="the lower edge sets its height"/>
      <entry name="resize_right" value="8192" summary="the right edge sets its width"/>
      <entry name="raise_on_tap" value="16384" summary="a tap brings it to the front, or from there to the back"/>
      <entry name="raise_on_drag" value="32768" summary="a drag brings it to the front"/>
      <entry name="delegates" value="65536" summary="dragging, resizing and raising act on its parent"/>
    </enum>

    <request name="set_style">
      <description summary="say how the window behaves">
        No style lets a window draw on another client's.
      </description>
      <arg name="style" type="uint" enum="style"/>
    </request>

    <request name="set_tag">
      <description summary="give the window a number to be found by">
        It starts as 0.
      </description>
      <arg name="tag" type="uint"/>
    </request>

    <request name="set_address">
      <description summary="name the object that gets the messages sent up through the window">
        See quire_messages_v1.send_up.
      </description>
      <arg name="address" type="string" summary="empty for none"/>
    </request>

    <enum name="change">
      <entry name="inserted" value="0"/>
      <entry name="extracted" value="1"/>
      <entry name="moved" value="2"/>
      <entry name="sized" value="3"/>
    </enum>

    <event name="changed">
      <description summary="this window or an ancestor has changed">
        Sent only with the notices style. Moved is sent when the place on the screen changes, and
        before sized. Both give the bounds that the cause had before, in its parent.
      </description>
      <arg name="change" type="uint" enum="change"/>
      <arg name="cause" type="object" interface="quire_window_v1" allow-null="true"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <enum name="scope">
      <entry name="itself" value="0"/>
      <entry name="children" value="1" summary="from back to front"/>
      <entry name="descendants" value="2" summary="breadth first"/>
      <entry name="ancestors" value="3" summary="from the parent upward"/>
    </enum>

    <request name="list">
      <description summary="ask about windows">
        The query gets a window event for each of this client's windows in the scope, after layout.
      </description>
      <arg name="query" type="new_id" interface="quire_query_v1"/>
      <arg name="scope" type="uint" enum="scope"/>
      <arg name="tag" type="uint" summary="only those with this tag, unless it is 0"/>
      <arg name="relative_to" type="object" interface="quire_window_v1" allow-null="true" summary="whose origin the bounds are measured from; null for each parent's corner"/>
    </request>

    <request name="set_visible">
      <description summary="show or hide">A hidden window takes no room and no input.</description>
      <arg name="visible" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_name">
      <description summary="say what the window is">
        For tools that read the tree. An empty label stands for the window's text.
      </description>
      <arg name="class_name" type="string" summary="such as button"/>
      <arg name="label" type="string" summary="such as Undo"/>
    </request>

    <enum name="placement">
      <entry name="below" value="0" summary="beneath the anchor, or above it"/>
      <entry name="beside" value="1" summary="to its right, or to its left"/>
      <entry name="over" value="2" summary="centred on it"/>
      <entry name="point" value="3" summary="beneath or above the point x, y from its origin"/>
      <entry name="pen" value="4" summary="beneath or above where the user has last pressed or drawn"/>
    </enum>

    <request name="pop_up">
      <description summary="show the window in front of all others">
        It gets its desired size, and lies wholly on screen. A contact outside all pop-ups dismisses
        them and reaches nothing else. A pop-up is also dismissed when its anchor leaves the screen.
      </description>
      <arg name="anchor" type="object" interface="quire_window_v1"/>
      <arg name="placement" type="uint" enum="placement"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
    </request>

    <event name="dismissed">
      <description summary="the compositor has extracted this pop-up"/>
    </event>

    <request name="become_page">
      <description summary="show the window as a page of the notebook">
        For programs that are not documents. The page lasts as long as the window. Asking again
        changes the title.
      </description>
      <arg name="title" type="string"/>
    </request>

    <event name="close_requested">
      <description summary="the user wants this page closed"/>
    </event>

    <!-- Screen readers -->

    <enum name="kind">
      <entry name="plain" value="0" summary="only its text and its children are told"/>
      <entry name="group" value="1"/>
      <entry name="heading" value="2"/>
      <entry name="image" value="3"/>
      <entry name="button" value="4"/>
      <entry name="check_box" value="5"/>
      <entry name="switch" value="6"/>
      <entry name="radio_button" value="7"/>
      <entry name="radio_group" value="8"/>
      <entry name="combo_box" value="9"/>
      <entry name="menu_bar" value="10"/>
      <entry name="menu" value="11"/>
      <entry name="menu_item" value="12"/>
      <entry name="tool_bar" value="13"/>
      <entry name="tab_list" value="14"/>
      <entry name="tab" value="15"/>
      <entry name="list" value="16"/>
      <entry name="list_item" value="17"/>
      <entry name="text_field" value="18"/>
      <entry name="password_field" value="19"/>
      <entry name="slider" value="20"/>
      <entry name="progress" value="21"/>
      <entry name="dialog" value="22"/>
      <entry name="alert" value="23"/>
      <entry name="document" value="24"/>
      <entry name="canvas" value="25"/>
    </enum>

    <enum name="condition" bitfield="true">
      <entry name="checkable" value="1"/>
      <entry name="checked" value="2"/>
      <entry name="selected" value="4"/>
      <entry name="unavailable" value="8"/>
      <entry name="invalid" value="16"/>
      <entry name="has_menu" value="32"/>
    </enum>

    <request name="set_kind">
      <description summary="say what sort of control the window is">
        Its name is its label, or else its text, or else that of its descendants. The value of a
        field or combo box is its text, or else that of its descendants.
      </description>
      <arg name="kind" type="uint" enum="kind"/>
    </request>

    <request name="set_condition">
      <description summary="say how the control stands"/>
      <arg name="condition" type="uint" enum="condition"/>
    </request>

    <request name="set_range">
      <description summary="give the value of a slider or progress bar"/>
      <arg name="min" type="int"/>
      <arg name="max" type="int"/>
      <arg name="value" type="int"/>
    </request>

    <request name="set_description">
      <description summary="say what the window is for"/>
      <arg name="text" type="string"/>
    </request>

    <event name="activated">
      <description summary="a screen reader asks for what a tap would do"/>
    </event>

    <event name="value_asked">
      <description summary="a screen reader asks for a new value within the range"/>
      <arg name="value" type="int"/>
    </event>

    <!-- Embedding -->

    <request name="offer">
      <description summary="offer to host another client's window">
        The compositor answers with a token event. A newer offer voids an unused older one.
      </description>
    </request>

    <event name="token">
      <description summary="an unguessable name for this host, good for one use"/>
      <arg name="token" type="string"/>
    </event>

    <request name="embed">
      <description summary="become the guest of a host">
        The window becomes the host's frontmost child. The host rules its geometry, but can neither
        name it nor read its pixels. A token that is unknown, used or void has no effect, since a
        host may go at any time.
      </description>
      <arg name="token" type="string"/>
    </request>

    <event name="guest">
      <description summary="a guest has been embedded in this window"/>
    </event>

    <!-- A parent's veto -->

    <request name="set_bounds">
      <description summary="ask for a place and a size">
        The corner is measured from the parent's origin, and counts in a free or custom layout. The
        window stops shrink-wrapping.
      </description>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <enum name="operation">
      <entry name="insert_in_front" value="0"/>
      <entry name="insert_at_back" value="1"/>
      <entry name="set_bounds" value="2"/>
      <entry name="extract" value="3"/>
    </enum>

    <event name="proposal">
      <description summary="a child asks for a change">
        Sent only with the captures_geometry style. Nothing changes until quire_windows_v1.decide;
        the default is to allow it. In a free layout the children of such a window have exactly the
        bounds that it agreed to.
      </description>
      <arg name="serial" type="uint"/>
      <arg name="operation" type="uint" enum="operation"/>
      <arg name="child" type="object" interface="quire_window_v1" allow-null="true"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <enum name="outcome">
      <entry name="done" value="0"/>
      <entry name="vetoed" value="1"/>
      <entry name="constrained" value="2"/>
    </enum>

    <event name="decided">
      <description summary="the parent has answered, or the user has dragged the window">
        The bounds are those that now apply, or if constrained, those that would be accepted.
      </description>
      <arg name="outcome" type="uint" enum="outcome"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <!-- Layout -->

    <enum name="axis">
      <entry name="x" value="0"/>
      <entry name="y" value="1"/>
    </enum>

    <enum name="align">
      <entry name="fill" value="0" summary="grow to the room; centred if limited"/>
      <entry name="min" value="1" summary="left or bottom"/>
      <entry name="centre" value="2"/>
      <entry name="max" value="3" summary="right or top"/>
      <entry name="baseline" value="4" summary="in a table's cell; elsewhere as min"/>
    </enum>

    <request name="layout_stack">
      <description summary="place all children in the same room"/>
    </request>

    <request name="layout_free">
      <description summary="give each child its own position and desired size"/>
    </request>

    <request name="layout_line">
      <description summary="place children left to right, or top to bottom">
        Each gets its desired length. Room to spare, or lacking, is then shared by weight.
      </description>
      <arg name="axis" type="uint" enum="axis"/>
      <arg name="gap" type="int" summary="not negative"/>
    </request>

    <request name="layout_scroll">
      <description summary="show part of larger children">
        Children are stacked, and get at least their desired length on each axis that scrolls. The
        compositor scrolls by wheel, and by any drag that no window inside keeps.
      </description>
      <arg name="x" type="uint" summary="1 to scroll across"/>
      <arg name="y" type="uint" summary="1 to scroll up and down"/>
    </request>

    <request name="layout_track">
      <description summary="be a scroll bar">
        Children are placed as the thumb, and have no size while there is nothing to scroll. A
        contact on the window moves the thumb.
      </description>
      <arg name="scroller" type="object" interface="quire_window_v1"/>
      <arg name="axis" type="uint" enum="axis"/>
    </request>

    <enum name="order">
      <entry name="rows" value="0" summary="along each row"/>
      <entry name="columns" value="1" summary="down each column"/>
      <entry name="stacked" value="2" summary="all in the first cell"/>
      <entry name="orientation" value="3" summary="by columns on a portrait screen, else by rows"/>
    </enum>

    <request name="layout_table">
      <description summary="place children in cells">
        Children beyond the last cell stay where they are.
      </description>
      <arg name="order" type="uint" enum="order"/>
      <arg name="one_line" type="uint" summary="1 to use only the first row or column"/>
    </request>

    <enum name="track_size">
      <entry name="group_max" value="0" summary="that of the largest child in the track"/>
      <entry name="children_max" value="1" summary="that of the largest child in the table"/>
      <entry name="exactly" value="2" summary="the size given"/>
      <entry name="fitting" value="3" summary="as large as the table allows"/>
    </enum>

    <enum name="spare">
      <entry name="around" value="0" summary="around the grid, by its alignment"/>
      <entry name="before_first" value="1"/>
      <entry name="after_first" value="2"/>
      <entry name="before_last" value="3"/>
      <entry name="after_last" value="4"/>
      <entry name="into_tracks" value="5"/>
      <entry name="after_each" value="6"/>
    </enum>

    <enum name="track_flags" bitfield="true">
      <entry name="fitting_count" value="1" summary="there are as many tracks as the table holds"/>
      <entry name="fits_if_constrained" value="2" summary="the size is fitting whenever the table's own is imposed"/>
      <entry name="baseline_box" value="4" summary="a track holds its greatest ascent plus its greatest descent"/>
      <entry name="reversed" value="8" summary="tracks run from the right, or from the bottom"/>
    </enum>

    <request name="set_tracks">
      <description summary="set the rules for a table's columns (x) or rows (y)"/>
      <arg name="axis" type="uint" enum="axis"/>
      <arg name="count" type="uint" summary="at most 65535; 0 for as many as the children need"/>
      <arg name="size_rule" type="uint" enum="track_size"/>
      <arg name="size" type="int"/>
      <arg name="gap" type="int"/>
      <arg name="cell_align" type="uint" enum="align" summary="fill grows a child to its cell"/>
      <arg name="grid_align" type="uint" enum="align" summary="fill is where the tracks start"/>
      <arg name="spare" type="uint" enum="spare"/>
      <arg name="flags" type="uint" enum="track_flags"/>
    </request>

    <request name="locate">
      <description summary="ask at which index a new child of a table would land on a point">
        The point is measured from the lower left corner.
      </description>
      <arg name="query" type="new_id" interface="quire_query_v1"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
    </request>

    <request name="layout_custom">
      <description summary="place each child by its own constraints"/>
    </request>

    <enum name="measure">
      <entry name="x" value="0"/>
      <entry name="y" value="1"/>
      <entry name="width" value="2"/>
      <entry name="height" value="3"/>
    </enum>

    <enum name="relation">
      <entry name="as_is" value="0" summary="the window's own position, or its desired size"/>
      <entry name="absolute" value="1" summary="the value"/>
      <entry name="before" value="2" summary="one pixel less than the reference's edge, plus the value"/>
      <entry name="same_as" value="3" summary="the reference's edge, plus the value"/>
      <entry name="after" value="4" summary="one pixel more, plus the value"/>
      <entry name="percent" value="5" summary="the value, as a percentage of the reference's edge"/>
    </enum>

    <enum name="edge">
      <entry name="min" value="0" summary="the left or bottom pixel"/>
      <entry name="centre" value="1"/>
      <entry name="max" value="2" summary="the right or top pixel"/>
      <entry name="baseline" value="3"/>
      <entry name="size" value="4" summary="the width or height"/>
    </enum>

    <enum name="constraint_flags" bitfield="true">
      <entry name="opposite" value="1" summary="the reference is read on the other axis"/>
      <entry name="as_is_when_wrapped" value="2" summary="while the parent wraps this axis, the size is the desired one"/>
      <entry name="at_least_as_is" value="4" summary="while the parent wraps this axis, the size is at least that"/>
      <entry name="excluded" value="8" summary="the parent does not wrap around this size"/>
    </enum>

    <request name="set_constraint">
      <description summary="set one of the window's four rules for a custom layout">
        For x or y, the window's own edge goes to the result. A width or height is the result if the
        reference's edge is size, and otherwise reaches as far as the result. Edges leave out
        shadows. The reference is the sibling given, or else the sibling with the tag, or else the
        parent. A guest's constraints are ignored.
      </description>
      <arg name="measure" type="uint" enum="measure"/>
      <arg name="relation" type="uint" enum="relation"/>
      <arg name="value" type="int" summary="in the parent's unit"/>
      <arg name="own_edge" type="uint" enum="edge"/>
      <arg name="edge" type="uint" enum="edge"/>
      <arg name="sibling" type="object" interface="quire_window_v1" allow-null="true"/>
      <arg name="tag" type="uint" summary="0 for none"/>
      <arg name="flags" type="uint" enum="constraint_flags"/>
    </request>

    <request name="layout_own">
      <description summary="place children in code">
        A lay_out event comes whenever the size, the children or their desired sizes change, and
        after each of these requests. The frame waits for the answer; the default is the last one.
      </description>
    </request>

    <event name="wish">
      <description summary="a child, and the size that it desires">
        One for each visible child, from back to front, precedes lay_out.
      </description>
      <arg name="child" type="object" interface="quire_window_v1" allow-null="true"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <event name="lay_out">
      <description summary="place the children in a window of this size"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <request name="place_child">
      <description summary="give the next child its bounds, from the lower left corner"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <request name="laid_out">
      <description summary="end the answer to lay_out, with the size that the window desires"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <enum name="layout_error">
      <entry name="table_loop" value="0" summary="both the count and the size of tracks are fitting"/>
      <entry name="custom_loop" value="1" summary="constraints depend on themselves"/>
      <entry name="endless" value="2" summary="each answer to lay_out changes the question"/>
    </enum>

    <event name="layout_failed">
      <description summary="the window's rules have no solution">
        The children get the nearest result, and all other windows are laid out as ever.
      </description>
      <arg name="error" type="uint" enum="layout_error"/>
      <arg name="reason" type="string"/>
    </event>

    <enum name="unit">
      <entry name="pixel" value="0"/>
      <entry name="layout" value="1" summary="1/8 of the system font's em"/>
      <entry name="point" value="2"/>
      <entry name="twip" value="3" summary="1/20 point"/>
      <entry name="line" value="4" summary="a line of the system font"/>
      <entry name="twentieth_line" value="5"/>
      <entry name="metric" value="6" summary="1/100 mm"/>
      <entry name="mil" value="7" summary="1/1000 inch"/>
    </enum>

    <request name="set_unit">
      <description summary="choose the unit of padding, limits, gaps, steps, tracks and constraints">
        An inch is 96 logical pixels.
      </description>
      <arg name="unit" type="uint" enum="unit"/>
    </request>

    <request name="set_shrink_wrap">
      <description summary="choose the axes on which the window desires just enough room">
        It starts with both. On another it desires the size of the last set_bounds.
      </description>
      <arg name="x" type="uint" summary="0 or 1"/>
      <arg name="y" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_step">
      <description summary="round the desired size up to whole steps, such as pages"/>
      <arg name="width" type="int" summary="0 for no rounding"/>
      <arg name="height" type="int"/>
    </request>

    <request name="set_baseline">
      <description summary="say where siblings line up, from the lower left corner">
        It starts as where the window's text begins, or 0, 0.
      </description>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
    </request>

    <request name="set_padding">
      <description summary="keep text and children from the edges">None is negative.</description>
      <arg name="left" type="int"/>
      <arg name="bottom" type="int"/>
      <arg name="right" type="int"/>
      <arg name="top" type="int"/>
    </request>

    <request name="set_limits">
      <description summary="limit the width or height">
        Neither is negative. The least wins where they conflict.
      </description>
      <arg name="axis" type="uint" enum="axis"/>
      <arg name="min" type="int"/>
      <arg name="max" type="int"/>
    </request>

    <request name="set_weight">
      <description summary="set the share of a line's spare room">It starts as 0.</description>
      <arg name="weight" type="uint" summary="at most 65535"/>
    </request>

    <request name="set_align">
      <description summary="say where to lie in room larger than desired"/>
      <arg name="x" type="uint" enum="align"/>
      <arg name="y" type="uint" enum="align"/>
    </request>

    <request name="set_position">
      <description summary="place the lower left corner, from the parent's origin"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
    </request>

    <request name="scroll_to">
      <description summary="scroll a scroll window">
        The offset is measured from the contents' upper left corner, so that it holds while they
        grow downward. It is pulled back to what the contents allow.
      </description>
      <arg name="right" type="int"/>
      <arg name="down" type="int"/>
    </request>

    <request name="scroll_by">
      <description summary="scroll right and down by so many steps"/>
      <arg name="right" type="int"/>
      <arg name="down" type="int"/>
      <arg name="pages" type="uint" summary="1 if a step is the window's size, 0 if it is its scroll unit"/>
    </request>

    <request name="set_scroll_unit">
      <description summary="say how far a step scrolls">
        It starts as 16 pixels.
      </description>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="snaps" type="uint" summary="1 to hold pages and the thumb to whole units"/>
    </request>

    <request name="scroll_with">
      <description summary="scroll together with another window"/>
      <arg name="leader" type="object" interface="quire_window_v1"/>
      <arg name="axis" type="uint" enum="axis"/>
    </request>

    <request name="reveal">
      <description summary="scroll the ancestors, no further than needed, until a rectangle shows"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="least_width" type="int" summary="how much of it must show"/>
      <arg name="least_height" type="int"/>
    </request>

    <event name="geometry">
      <description summary="the size or scroll offset has changed">
        Sent only with the geometry input flag.
      </description>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="scrolled_right" type="int"/>
      <arg name="scrolled_down" type="int"/>
    </event>

    <!-- Painting -->

    <request name="set_background">
      <description summary="fill the window"/>
      <arg name="color" type="uint"/>
    </request>

    <request name="set_border">
      <description summary="draw a line inside the edge">
        Like padding, it keeps text and children out.
      </description>
      <arg name="color" type="uint"/>
      <arg name="width" type="fixed" summary="at most 4096"/>
    </request>

    <enum name="edges" bitfield="true">
      <entry name="left" value="1"/>
      <entry name="bottom" value="2"/>
      <entry name="right" value="4"/>
      <entry name="top" value="8"/>
    </enum>

    <enum name="line">
      <entry name="solid" value="0"/>
      <entry name="dashed" value="1"/>
      <entry name="marquee" value="2" summary="dashes with white between"/>
    </enum>

    <request name="set_border_style">
      <description summary="choose the sides and the pattern of the border"/>
      <arg name="edges" type="uint" enum="edges"/>
      <arg name="line" type="uint" enum="line"/>
      <arg name="doubled" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_elliptical">
      <description summary="make the background and border an ellipse"/>
      <arg name="elliptical" type="uint" summary="0 or 1"/>
    </request>

    <enum name="notches">
      <entry name="clear" value="0" summary="what is behind the window shows"/>
      <entry name="white" value="1"/>
      <entry name="absent" value="2" summary="the shadow runs the whole length"/>
    </enum>

    <request name="set_shadow">
      <description summary="draw a shadow inside the bottom and the right"/>
      <arg name="color" type="uint"/>
      <arg name="depth" type="uint" summary="at most 255"/>
      <arg name="notches" type="uint" enum="notches"/>
    </request>

    <request name="set_corners">
      <description summary="round the background and border"/>
      <arg name="lower_left" type="fixed"/>
      <arg name="lower_right" type="fixed"/>
      <arg name="upper_right" type="fixed"/>
      <arg name="upper_left" type="fixed"/>
    </request>

    <request name="set_text">
      <description summary="show text, measured by the compositor">
        It is centred across its direction. What does not fit ends in an ellipsis, unless it wraps.
      </description>
      <arg name="text" type="string"/>
    </request>

    <request name="set_font">
      <description summary="choose the text's font"/>
      <arg name="family" type="string" summary="empty for the system font, whose size then scales this one from 15"/>
      <arg name="size" type="fixed" summary="the em, at most 4096"/>
      <arg name="weight" type="uint" summary="1 to 1000; 400 is regular"/>
      <arg name="italic" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_text_color">
      <description summary="choose the text's colour"/>
      <arg name="color" type="uint"/>
    </request>

    <enum name="flow">
      <entry name="line" value="0" summary="one line"/>
      <entry name="wrapped" value="1" summary="as many lines as the width calls for"/>
      <entry name="turned" value="2" summary="one line, running down"/>
    </enum>

    <request name="set_text_flow">
      <description summary="choose how the text runs"/>
      <arg name="flow" type="uint" enum="flow"/>
      <arg name="align" type="uint" enum="align" summary="along each line; min is its start"/>
    </request>

    <request name="set_text_lines">
      <description summary="underline the text, or strike it out"/>
      <arg name="underline" type="uint" summary="0 for none, 1 for thin, 2 for thick"/>
      <arg name="strikeout" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_caret">
      <description summary="show a caret in the text, and a selection from the anchor to it">
        A single line then scrolls to keep the caret in view. Both are counted in bytes.
      </description>
      <arg name="anchor" type="int"/>
      <arg name="caret" type="int" summary="-1 for none"/>
    </request>

    <request name="locate_text">
      <description summary="ask for the byte of the text at which a caret is nearest to a point">
        The point is measured from the window's origin.
      </description>
      <arg name="query" type="new_id" interface="quire_query_v1"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
    </request>

    <enum name="origin">
      <entry name="lower_left" value="0"/>
      <entry name="upper_left" value="1" summary="contents stay put as the window grows downward"/>
      <entry name="centre" value="2"/>
      <entry name="lower_right" value="3"/>
      <entry name="upper_right" value="4"/>
    </enum>

    <request name="set_origin">
      <description summary="choose the point from which drawing, input and free children are measured">
        They stay with it in a resize, so the window grows at the opposite edges. y still grows upward.
      </description>
      <arg name="origin" type="uint" enum="origin"/>
    </request>

    <request name="draw">
      <description summary="change the window's display list">
        The file is a memfd of at most 64 MiB, sealed against writing and shrinking, that holds a
        display list. Each segment in it replaces the window's segment of the same key, and an empty
        one removes it. Segments paint in the order of their keys. The compositor keeps them, so
        being covered, moved or scrolled calls for no repaint.
      </description>
      <arg name="list" type="fd"/>
    </request>

    <request name="clear">
      <description summary="remove all segments"/>
    </request>

    <request name="erase">
      <description summary="remove what is drawn in a rectangle"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <request name="set_dirty">
      <description summary="mark a rectangle as needing a repaint, or as not needing one"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="dirty" type="uint" summary="0 or 1"/>
    </request>

    <event name="repaint">
      <description summary="draw this part of the window">
        Sent only with the repaints style, for the box around what shows and is dirty. All is dirty
        at first, and what has been asked for counts as clean. A client's windows are asked from
        back to front, and then quire_windows_v1.repaints_sent follows.
      </description>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <enum name="copy_flags" bitfield="true">
      <entry name="source_stays_clean" value="1"/>
      <entry name="copy_stays_clean" value="2" summary="even where the source is dirty"/>
      <entry name="children_stay" value="4" summary="those wholly inside the source do not travel with it"/>
    </enum>

    <request name="copy_rect">
      <description summary="copy what is drawn in a rectangle so that its corner lands on a point"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="to_x" type="int"/>
      <arg name="to_y" type="int"/>
      <arg name="flags" type="uint" enum="copy_flags"/>
    </request>

    <request name="record">
      <description summary="ask for all that the window shows, as a display list">
        Guests are left out. A window without a parent is first laid out at the size given, which
        makes it an off-screen device or a page to print.
      </description>
      <arg name="query" type="new_id" interface="quire_query_v1"/>
      <arg name="width" type="int" summary="0 for the desired one"/>
      <arg name="height" type="int"/>
    </request>

    <!-- Input -->

    <enum name="input" bitfield="true">
      <entry name="pen" value="1" summary="contacts of the pen, its eraser and the mouse"/>
      <entry name="finger" value="2" summary="contacts of a finger"/>
      <entry name="motion" value="4" summary="their moves; the contact never turns into scrolling"/>
      <entry name="hover" value="8" summary="enter and leave"/>
      <entry name="geometry" value="16" summary="geometry events"/>
      <entry name="hover_motion" value="32" summary="moves while hovering"/>
      <entry name="crossing" value="64" summary="drag_in and drag_out, for contacts that this client has"/>
      <entry name="range" value="128" summary="in_range and out_of_range"/>
      <entry name="tap" value="256"/>
      <entry name="hold" value="512"/>
      <entry name="keys" value="1024" summary="key_state events"/>
      <entry name="text" value="2048" summary="character events"/>
      <entry name="injected" value="4096" summary="injected events"/>
      <entry name="fine" value="8192" summary="moves of less than a pixel too"/>
      <entry name="compress" value="16384" summary="no move or repeat is sent until the question before it is answered"/>
      <entry name="answers" value="32768" summary="each event comes with a question, and may go on to the ancestors"/>
      <entry name="destination_only" value="65536" summary="nothing that rises from a child"/>
      <entry name="transparent" value="131072" summary="hit detection looks through it, though not through its children"/>
      <entry name="disabled" value="262144" summary="neither it nor anything in it gets input"/>
      <entry name="no_busy_clock" value="524288"/>
      <entry name="no_ink" value="1048576" summary="no ancestor's ink or gesture starts on it"/>
      <entry name="autoscroll" value="2097152" summary="dragging outside its scroll window scrolls"/>
      <entry name="focusable" value="4194304" summary="Tab makes it the target, and rings it"/>
      <entry name="entry" value="8388608" summary="as the target it edits text, so its keys come before any binding"/>
      <entry name="writing" value="16777216" summary="its ink is handwriting: it leaves the focus alone, and is followed by pause"/>
      <entry name="drops" value="33554432" summary="carried_over, carried_away and dropped events"/>
    </enum>

    <request name="set_input">
      <description summary="ask for events">
        A contact goes to the frontmost window under it and rises through its ancestors, across
        clients, to the first that asks for it. That window keeps it until it ends.
      </description>
      <arg name="flags" type="uint" enum="input"/>
    </request>

    <request name="set_filter">
      <description summary="see events before the windows that they are for">
        Filters and grabs see down, move, up and hover, keys and injected events, as far as
        set_input asks for them. Taps, holds and crossings are made from what they let through.

        Priority 0 is served first, and equals in the order of
        asking. A filter or a grab works while its window is on screen, and sees only events meant
        for this client, unless that is the notebook shell.
      </description>
      <arg name="priority" type="int" summary="0 to 255, or -1 to stop"/>
    </request>

    <enum name="grab_flags" bitfield="true">
      <entry name="everything" value="1" summary="every kind of event"/>
      <entry name="swallow" value="2" summary="the kinds not asked for end unseen"/>
      <entry name="no_hit" value="4" summary="no window is looked for, so pointer events end here"/>
    </enum>

    <request name="grab">
      <description summary="get events after the filters and before any other window">
        The grab lasts while each answer keeps it. Grabs stack, but a client whose grab was
        overridden cannot override in turn.
      </description>
      <arg name="kinds" type="uint" enum="input" summary="besides those of set_input"/>
      <arg name="flags" type="uint" enum="grab_flags"/>
    </request>

    <request name="ungrab">
      <description summary="end the grab"/>
    </request>

    <enum name="role">
      <entry name="target" value="0"/>
      <entry name="not_target" value="1"/>
      <entry name="grabbing" value="2" summary="other has let go, if it is given"/>
      <entry name="not_grabbing" value="3" summary="other has overridden the grab, if it is given"/>
      <entry name="not_filtering" value="4"/>
    </enum>

    <event name="role">
      <description summary="the window's standing has changed"/>
      <arg name="role" type="uint" enum="role"/>
      <arg name="other" type="object" interface="quire_window_v1" allow-null="true"/>
    </event>

    <event name="question">
      <description summary="the next input event needs an answer">
        All input waits for quire_windows_v1.answer, unless the question is only for compression.
        The default of a filter or grabber is go_on without the grab, and of any other window
        terminate. A client that misses the deadline is not waited for again until it answers.
      </description>
      <arg name="question" type="uint"/>
    </event>

    <enum name="injection_flags" bitfield="true">
      <entry name="at_head" value="1" summary="it goes before all that is queued, with a time of 0"/>
      <entry name="positioned" value="2" summary="it rises from the window at x, y; else it goes to the target"/>
    </enum>

    <request name="inject">
      <description summary="route an event of the client's own">
        It passes the filters and the grabber, and reaches only this client's windows.
      </description>
      <arg name="serial" type="uint"/>
      <arg name="kind" type="uint" summary="the client chooses what this and the value mean"/>
      <arg name="value" type="uint"/>
      <arg name="x" type="fixed"/>
      <arg name="y" type="fixed"/>
      <arg name="listener" type="object" interface="quire_window_v1" allow-null="true" summary="gets it, wherever it is"/>
      <arg name="flags" type="uint" enum="injection_flags"/>
    </request>

    <event name="injected">
      <description summary="an injected event"/>
      <arg name="kind" type="uint"/>
      <arg name="value" type="uint"/>
      <arg name="time" type="uint"/>
      <arg name="x" type="fixed"/>
      <arg name="y" type="fixed"/>
      <arg name="originator" type="object" interface="quire_window_v1" allow-null="true"/>
    </event>

    <enum name="phase">
      <entry name="enter" value="0"/>
      <entry name="leave" value="1"/>
      <entry name="down" value="2"/>
      <entry name="move" value="3"/>
      <entry name="up" value="4"/>
      <entry name="cancel" value="5" summary="the contact became a scroll, or its device left"/>
      <entry name="hover" value="6" summary="a move without contact"/>
      <entry name="drag_in" value="7"/>
      <entry name="drag_out" value="8"/>
      <entry name="in_range" value="9"/>
      <entry name="out_of_range" value="10"/>
      <entry name="tap" value="11" summary="follows the up of a short, still contact"/>
      <entry name="hold" value="12"/>
      <entry name="pause" value="13" summary="no more handwriting follows for now, and that on the acetate is wiped"/>
    </enum>

    <enum name="tool">
      <entry name="pen" value="0" summary="the tip, or the mouse"/>
      <entry name="eraser" value="1"/>
      <entry name="finger" value="2"/>
    </enum>

    <enum name="pointer_state" bitfield="true">
      <entry name="inside" value="1" summary="the window or a descendant is under the pointer"/>
      <entry name="barrel" value="2" summary="the pen's button, or the mouse's right one, is held"/>
    </enum>

    <event name="pointer">
      <description summary="a pen, mouse or finger has acted"/>
      <arg name="phase" type="uint" enum="phase"/>
      <arg name="tool" type="uint" enum="tool"/>
      <arg name="device" type="uint" summary="tells simultaneous contacts apart"/>
      <arg name="time" type="uint" summary="milliseconds"/>
      <arg name="x" type="fixed"/>
      <arg name="y" type="fixed"/>
      <arg name="pressure" type="uint" summary="0 to 65535"/>
      <arg name="tilt_x" type="fixed" summary="degrees towards +x"/>
      <arg name="tilt_y" type="fixed" summary="degrees towards +y"/>
      <arg name="state" type="uint" enum="pointer_state"/>
      <arg name="screen_x" type="fixed"/>
      <arg name="screen_y" type="fixed"/>
      <arg name="taps" type="uint" summary="for a tap, how many in a row; for a hold, how many before"/>
    </event>

    <request name="set_ink">
      <description summary="let the pen write here">
        The compositor draws the trail of the tip or mouse itself, as the ink command of a display
        list would. For such a contact the window gets no pointer events, but one stroke event when
        it lifts. A width of 0 turns ink off.
      </description>
      <arg name="nib" type="uint" summary="as in a display list"/>
      <arg name="color" type="uint"/>
      <arg name="width" type="fixed" summary="at most 256"/>
      <arg name="acetate" type="uint" summary="1 for a trail above all windows, wiped as the pen leaves"/>
    </request>

    <event name="samples">
      <description summary="some of the next stroke's samples">
        In the window's coordinates, encoded as in a display list.
      </description>
      <arg name="samples" type="array"/>
    </event>

    <event name="stroke">
      <description summary="a stroke is finished">
        It consists of the samples sent since the last stroke event, and stays on the screen until
        quire_windows_v1.retire_stroke names it. That has no effect on the acetate.
      </description>
      <arg name="id_hi" type="uint"/>
      <arg name="id_lo" type="uint"/>
      <arg name="nib" type="uint"/>
      <arg name="color" type="uint"/>
      <arg name="width" type="fixed"/>
    </event>

    <enum name="modifiers" bitfield="true">
      <entry name="shift" value="1"/>
      <entry name="ctrl" value="2"/>
      <entry name="alt" value="4"/>
      <entry name="logo" value="8"/>
    </enum>

    <request name="bind_key">
      <description summary="ask for a key while the window is on screen">
        Of several windows that bind a key, the target and its ancestors come first, and then the frontmost.
      </description>
      <arg name="keysym" type="uint" summary="the XKB keysym of the key without modifiers"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
    </request>

    <request name="unbind_key">
      <description summary="give a key up"/>
      <arg name="keysym" type="uint"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
    </request>

    <event name="key">
      <description summary="a bound key was pressed"/>
      <arg name="keysym" type="uint"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
    </event>

    <request name="become_target">
      <description summary="ask for the keys that no window has bound">
        The target is the window on screen that asked last.
      </description>
    </request>

    <request name="resign_target">
      <description summary="take back become_target"/>
    </request>

    <event name="key_state">
      <description summary="a key has gone down or up while this window is the target"/>
      <arg name="code" type="uint" summary="as in evdev"/>
      <arg name="pressed" type="uint"/>
      <arg name="keysym" type="uint"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
    </event>

    <event name="character">
      <description summary="a key has typed, or repeated, while this window is the target"/>
      <arg name="text" type="string" summary="may be empty"/>
      <arg name="keysym" type="uint" summary="as in bind_key"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
      <arg name="count" type="uint" summary="how many times; more than 1 only with compress"/>
    </event>

    <enum name="carry">
      <entry name="move" value="0"/>
      <entry name="copy" value="1"/>
    </enum>

    <request name="carry">
      <description summary="turn the contact that this client has into the drag of a parcel">
        The contact is cancelled for its window, and the outline follows it. Where it lifts, the parcel is
        offered to the first window that takes drops, from the one under it upward, across clients.
      </description>
      <arg name="query" type="new_id" interface="quire_query_v1" summary="done when the drag has ended"/>
      <arg name="parcel" type="fd" summary="as for set_clipboard"/>
      <arg name="carry" type="uint" enum="carry"/>
      <arg name="x" type="int" summary="of the outline, from the window's origin"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <event name="carried_over">
      <description summary="a parcel is being dragged over the window"/>
      <arg name="x" type="fixed"/>
      <arg name="y" type="fixed"/>
    </event>

    <event name="carried_away">
      <description summary="it is there no longer"/>
    </event>

    <event name="dropped">
      <description summary="a parcel has been dropped">Answer with quire_windows_v1.end_drop.</description>
      <arg name="serial" type="uint"/>
      <arg name="parcel" type="fd"/>
      <arg name="carry" type="uint" enum="carry"/>
      <arg name="own" type="uint" summary="1 if it came from this window"/>
      <arg name="x" type="fixed" summary="of the pen"/>
      <arg name="y" type="fixed"/>
      <arg name="left" type="int" summary="of the outline"/>
      <arg name="bottom" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <request name="watch_exposure">
      <description summary="ask for exposure events"/>
    </request>

    <event name="exposure">
      <description summary="some of the window has come within the edges of all its ancestors, or none is any more"/>
      <arg name="exposed" type="uint" summary="0 or 1"/>
    </event>

    <request name="set_writing_rules">
      <description summary="tell the writing panel how to read what is written for this entry"/>
      <arg name="translator" type="array" summary="in CBOR, as for the handwriting service; or empty"/>
    </request>

    <request name="bind_gesture">
      <description summary="ask for a gesture, or give it up">
        Over a window that has asked for any gesture, and over its descendants, a pen that travels
        draws a gesture, unless it scrolls or a window takes its ink or its moves. With the barrel
        button held it does so there too. A gesture rises from the window under its hot point,
        across clients, to the first that has asked for it. Taps and holds are pointer events.
      </description>
      <arg name="name" type="string" summary="such as caret; an unknown one is ignored"/>
      <arg name="bound" type="uint" summary="0 or 1"/>
    </request>

    <event name="gesture">
      <description summary="a gesture was drawn">Its hot point and bounds are measured from the window's origin.</description>
      <arg name="serial" type="uint"/>
      <arg name="name" type="string"/>
      <arg name="x" type="fixed"/>
      <arg name="y" type="fixed"/>
      <arg name="left" type="fixed"/>
      <arg name="bottom" type="fixed"/>
      <arg name="width" type="fixed"/>
      <arg name="height" type="fixed"/>
      <arg name="under" type="object" interface="quire_window_v1" allow-null="true" summary="the window that it rose from"/>
    </event>
  </interface>

  <interface name="quire_query_v1" version="1">
    <description summary="the answer to a question about windows"/>

    <event name="window">
      <description summary="one window of a list">
        The inner rectangle is what the shadow, border and padding leave, from the window's lower
        left corner.
      </description>
      <arg name="window" type="object" interface="quire_window_v1"/>
      <arg name="tag" type="uint"/>
      <arg name="x" type="int"/>
      <arg name="y" type="int"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="inner_x" type="int"/>
      <arg name="inner_y" type="int"/>
      <arg name="inner_width" type="int"/>
      <arg name="inner_height" type="int"/>
    </event>

    <event name="index">
      <description summary="the answer to locate and locate_text"/>
      <arg name="index" type="uint"/>
    </event>

    <event name="recording">
      <description summary="the answer to record">Left out if it would pass 64 MiB.</description>
      <arg name="list" type="fd" summary="a memfd that holds a display list"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <event name="contents">
      <description summary="the answer to ask_clipboard">Left out if it has none of the types.</description>
      <arg name="kind" type="string"/>
      <arg name="file" type="fd" summary="a sealed memfd, or a pipe to read to its end"/>
    </event>

    <event name="taken">
      <description summary="the answer to carry, if the parcel was moved to another window: delete the original"/>
    </event>

    <event name="done" type="destructor">
      <description summary="the answer is complete"/>
    </event>
  </interface>
</protocol>

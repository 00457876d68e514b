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
    0xRRGGBBAA, not premultiplied.

    No request on a window has any effect until quire_windows_v1.commit.
  </description>

  <interface name="quire_windows_v1" version="1">
    <description summary="a client's windows"/>

    <enum name="error">
      <entry name="cycle" value="0" summary="a window was inserted into itself or its descendant"/>
      <entry name="not_sibling" value="1" summary="the sibling named is not in the parent named"/>
      <entry name="too_deep" value="2" summary="windows are nested more than 200 deep"/>
      <entry name="bad_list" value="3" summary="a display list is unsealed, too large or malformed"/>
      <entry name="bad_value" value="4" summary="an argument is outside its range or enum"/>
      <entry name="already_bound" value="5" summary="a client binds this global once at a time"/>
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

    <event name="ping">
      <description summary="ask whether the client has caught up">
        Answer with pong, after committing all that earlier events call for. The compositor never
        waits for the answer; it uses it to tell scripts that the desktop is idle.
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
      <description summary="destroy the window">Its children are left without a parent.</description>
    </request>

    <!-- The tree -->

    <request name="insert">
      <description summary="put the window into a parent">
        It leaves any earlier parent, and goes just behind the sibling, or in front of all siblings
        if that is null. Rows and columns place children from back to front.
      </description>
      <arg name="parent" type="object" interface="quire_window_v1"/>
      <arg name="sibling" type="object" interface="quire_window_v1" allow-null="true"/>
    </request>

    <request name="extract">
      <description summary="take the window out of its parent">It keeps its own children.</description>
    </request>

    <request name="set_visible">
      <description summary="show or hide">A hidden window takes no room and no input.</description>
      <arg name="visible" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_name">
      <description summary="say what the window is">
        For tools that read the tree. An empty label stands for the window's text.
      </description>
      <arg name="class" type="string" summary="such as button"/>
      <arg name="label" type="string" summary="such as Undo"/>
    </request>

    <request name="pop_up">
      <description summary="show the window in front of all others">
        It gets its desired size, beneath the anchor where there is room. A contact outside all
        pop-ups dismisses them and reaches nothing else. A pop-up is also dismissed when its anchor
        leaves the screen.
      </description>
      <arg name="anchor" type="object" interface="quire_window_v1"/>
    </request>

    <event name="dismissed">
      <description summary="the compositor has extracted this pop-up"/>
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
      <description summary="place the lower left corner in a free layout"/>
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
      <description summary="draw a line inside the edge">It takes no room in layout.</description>
      <arg name="color" type="uint"/>
      <arg name="width" type="fixed"/>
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
      <arg name="family" type="string" summary="empty for the system's sans face"/>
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

    <enum name="origin">
      <entry name="lower_left" value="0"/>
      <entry name="upper_left" value="1" summary="contents stay put as the window grows downward"/>
      <entry name="centre" value="2"/>
    </enum>

    <request name="set_origin">
      <description summary="choose the point from which drawing and input are measured">
        y still grows upward.
      </description>
      <arg name="origin" type="uint" enum="origin"/>
    </request>

    <request name="draw">
      <description summary="change the window's display list">
        The file is a memfd of at most 64 MiB, sealed against writing and shrinking, that holds a
        display list. Each segment in it replaces the window's segment of the same key, and an empty
        one removes it. Segments paint in the order of their keys. The compositor keeps them, and
        never asks for a repaint.
      </description>
      <arg name="list" type="fd"/>
    </request>

    <request name="clear">
      <description summary="remove all segments"/>
    </request>

    <!-- Input -->

    <enum name="input" bitfield="true">
      <entry name="pen" value="1" summary="contacts of the pen, its eraser and the mouse"/>
      <entry name="finger" value="2" summary="contacts of a finger"/>
      <entry name="motion" value="4" summary="every move; the contact never turns into scrolling"/>
      <entry name="hover" value="8" summary="enter and leave"/>
      <entry name="geometry" value="16" summary="geometry events"/>
    </enum>

    <request name="set_input">
      <description summary="ask for events">
        A contact goes to the frontmost window under it and rises through its ancestors, across
        clients, to the first that asks for it. That window keeps it until it ends.
      </description>
      <arg name="flags" type="uint" enum="input"/>
    </request>

    <enum name="phase">
      <entry name="enter" value="0"/>
      <entry name="leave" value="1"/>
      <entry name="down" value="2"/>
      <entry name="move" value="3"/>
      <entry name="up" value="4"/>
      <entry name="cancel" value="5" summary="the contact became a scroll, or its device left"/>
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
        quire_windows_v1.retire_stroke names it.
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
        Of several windows that bind a key, the frontmost gets it.
      </description>
      <arg name="keysym" type="uint" summary="the XKB keysym of the key without modifiers"/>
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

    <event name="character">
      <description summary="a key was pressed, or has repeated, while this window is the target"/>
      <arg name="text" type="string" summary="what it types; may be empty"/>
      <arg name="keysym" type="uint" summary="as in bind_key"/>
      <arg name="modifiers" type="uint" enum="modifiers"/>
    </event>
  </interface>
</protocol>

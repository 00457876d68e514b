<?xml version="1.0" encoding="UTF-8"?>
<protocol name="quire_documents_v1">
  <copyright>
    Copyright 2026 The Quire contributors. SPDX-License-Identifier: MIT OR Apache-2.0
  </copyright>

  <description summary="the life cycle of documents">
    A document is a directory. Turning to it starts a process, and turning away ends it. The
    notebook shell starts that process with WAYLAND_SOCKET set, and hands the other end of the
    connection to the compositor, which therefore knows which document each client is.
  </description>

  <interface name="quire_document_v1" version="1">
    <description summary="the document that this process is">
      Only document processes see this global. Its events come in the order activate, then open and
      close any number of times, then terminate. A process whose connection ends acts as on
      terminate, after handling the events that it has received.
    </description>

    <event name="activate">
      <description summary="load the document">A new document's directory holds no data yet.</description>
      <arg name="id" type="string"/>
      <arg name="app" type="string" summary="the type of the document"/>
      <arg name="directory" type="array" summary="the absolute path of its data, without a final NUL"/>
      <arg name="device" type="string" summary="names this copy of the notebook, in file names"/>
    </event>

    <event name="open">
      <description summary="come on screen">
        Build the document's windows, embed the outermost with the token, and commit.
      </description>
      <arg name="token" type="string"/>
    </event>

    <event name="close">
      <description summary="leave the screen">
        Any stroke that was being written has been delivered before this event.
      </description>
    </event>

    <event name="terminate">
      <description summary="save and exit">
        The shell kills a process that takes too long, unless it has said that it is unsaved.
      </description>
    </event>

    <event name="expect_size">
      <description summary="the size that it will probably open at">
        This comes before activate. It spares a document from laying itself out twice.
      </description>
      <arg name="width" type="int" summary="0 if there is no telling"/>
      <arg name="height" type="int"/>
    </event>

    <request name="set_body">
      <description summary="say which window is the document itself, without its bars">
        Its last picture is taken from this window, or else from the one that was embedded.
      </description>
      <arg name="window" type="object" interface="quire_window_v1"/>
    </request>

    <request name="fail">
      <description summary="say why the process is about to exit"/>
      <arg name="reason" type="string" summary="one line for the user"/>
    </request>

    <request name="keep_strokes">
      <description summary="have strokes outlive this process">
        From now on the compositor keeps each stroke that is finished on one of this client's
        windows, but for the acetate, until stroke_stored names it. It sends those that are left to
        the document's next process that asks this, with the same ids, once that is on screen: to the
        one window there that has the class and the label of the one that was written on. The
        document must therefore store the id along with the stroke, and ignore an id that it has.
      </description>
    </request>

    <request name="stroke_stored">
      <description summary="a stroke would now survive the death of this process"/>
      <arg name="id_hi" type="uint"/>
      <arg name="id_lo" type="uint"/>
    </request>
  </interface>

  <interface name="quire_notebook_v1" version="1">
    <description summary="the powers of the notebook shell">
      Only the shell that the compositor started sees this global.
    </description>

    <request name="set_root">
      <description summary="fill the screen with a window">
        This takes effect at the window's next commit, and from then on the desktop is up.
      </description>
      <arg name="window" type="object" interface="quire_window_v1"/>
    </request>

    <request name="activate">
      <description summary="make a new process a document">
        The last four arguments are passed on in quire_document_v1.activate.
      </description>
      <arg name="process" type="new_id" interface="quire_process_v1"/>
      <arg name="connection" type="fd" summary="the other end of the process's WAYLAND_SOCKET"/>
      <arg name="pid" type="int"/>
      <arg name="id" type="string"/>
      <arg name="app" type="string"/>
      <arg name="directory" type="array"/>
      <arg name="device" type="string"/>
    </request>

    <event name="program">
      <description summary="an ordinary client has mapped or renamed a toplevel"/>
      <arg name="handle" type="uint" summary="never reused"/>
      <arg name="title" type="string"/>
      <arg name="pid" type="int"/>
    </event>

    <event name="program_gone">
      <description summary="that toplevel no longer exists"/>
      <arg name="handle" type="uint"/>
    </event>

    <event name="program_activated">
      <description summary="that toplevel is out of sight, and the user has asked for it"/>
      <arg name="handle" type="uint"/>
    </event>

    <event name="program_fullscreen">
      <description summary="that toplevel asks to fill the screen, or no longer"/>
      <arg name="handle" type="uint"/>
      <arg name="wanted" type="uint" summary="0 or 1"/>
    </event>

    <request name="show_turn">
      <description summary="sweep a leaf across a window, unless the theme forbids animation"/>
      <arg name="window" type="object" interface="quire_window_v1"/>
      <arg name="forward" type="uint" summary="0 or 1"/>
    </request>

    <request name="set_program_size">
      <description summary="say how large a page is">
        A new toplevel is asked for this size, so that its first frame fits.
      </description>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </request>

    <request name="show_program">
      <description summary="make a toplevel the guest of a window"/>
      <arg name="handle" type="uint"/>
      <arg name="host" type="object" interface="quire_window_v1"/>
    </request>

    <request name="close_program">
      <description summary="ask a toplevel to close"/>
      <arg name="handle" type="uint"/>
    </request>

    <request name="disconnect_program">
      <description summary="end the connection of a toplevel's client"/>
      <arg name="handle" type="uint"/>
    </request>

    <request name="attach_file">
      <description summary="have a file go with the shell's next answer to a message"/>
      <arg name="file" type="fd"/>
    </request>

    <event name="notice">
      <description summary="tell the user of a problem"/>
      <arg name="text" type="string" summary="empty once the last problem is mended"/>
    </event>

    <event name="quit">
      <description summary="terminate every document, then exit"/>
    </event>
  </interface>

  <interface name="quire_process_v1" version="1">
    <description summary="a document process, as the shell holds it"/>

    <request name="destroy" type="destructor">
      <description summary="let go, once the process has exited">
        A process that still runs is told to terminate. So are all, if the shell dies.
      </description>
    </request>

    <request name="open">
      <description summary="send open, with a token for this host"/>
      <arg name="host" type="object" interface="quire_window_v1"/>
    </request>

    <request name="close">
      <description summary="send close"/>
    </request>

    <request name="terminate">
      <description summary="send terminate, after close if the document is open"/>
    </request>

    <request name="take_picture">
      <description summary="ask for a picture event now, if the document is open"/>
    </request>

    <event name="picture">
      <description summary="what the document shows">
        Also sent as it closes or dies. Left out if it has not drawn, or would pass 16 MiB.
      </description>
      <arg name="list" type="fd" summary="a memfd that holds a display list"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
    </event>

    <event name="still">
      <description summary="the host shows the document as it last looked, until that has drawn"/>
    </event>

    <event name="slow">
      <description summary="a press on the document has gone unanswered"/>
    </event>

    <event name="failed">
      <description summary="the document has sent fail, or is being ended for a protocol error"/>
      <arg name="reason" type="string"/>
    </event>

    <event name="disconnected">
      <description summary="its connection has ended, though the process may not have"/>
    </event>
  </interface>

  <interface name="quire_locker_v1" version="1">
    <description summary="a lock screen made of windows">
      Only the locker that the compositor started sees this global. It locks and unlocks through
      ext-session-lock, and may show a window in place of a lock surface.
    </description>

    <request name="set_cover">
      <description summary="fill the locked screen with a window">
        This takes effect at the window's next commit.
      </description>
      <arg name="window" type="object" interface="quire_window_v1"/>
    </request>
  </interface>

  <interface name="quire_panel_v1" version="1">
    <description summary="the writing panel">
      Only the panel that the compositor started sees this global. It is told of the text field that has
      the keyboard, be that a window or a text input of any program. On a locked screen there is none,
      and nothing is entered.
    </description>

    <enum name="purpose">
      <entry name="text" value="0"/>
      <entry name="password" value="1" summary="what is entered must be neither shown nor remembered"/>
      <entry name="number" value="2"/>
      <entry name="address" value="3" summary="of the web or of mail"/>
    </enum>

    <request name="set_panel">
      <description summary="put a window beneath the notebook, which shrinks while that is visible"/>
      <arg name="window" type="object" interface="quire_window_v1"/>
    </request>

    <request name="enter_text">
      <description summary="enter text at the caret, or where there is no field type it"/>
      <arg name="text" type="string"/>
    </request>

    <request name="press_key">
      <description summary="press and release a key"/>
      <arg name="keysym" type="uint"/>
      <arg name="modifiers" type="uint" enum="quire_window_v1.modifiers"/>
    </request>

    <event name="field">
      <description summary="a field has got the keyboard, or has changed"/>
      <arg name="purpose" type="uint" enum="purpose"/>
      <arg name="before" type="string" allow-null="true" summary="some text before the caret, if that is known"/>
      <arg name="rules" type="array" summary="as given to set_writing_rules"/>
      <arg name="is_new" type="uint" summary="0 or 1"/>
    </event>

    <event name="no_field">
      <description summary="no field has the keyboard any more"/>
    </event>

    <event name="summoned">
      <description summary="the pen or a finger has led to the field, or has tapped it"/>
    </event>

    <event name="dismissed">
      <description summary="a real key has been pressed"/>
    </event>
  </interface>
</protocol>

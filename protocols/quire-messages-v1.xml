<?xml version="1.0" encoding="UTF-8"?>
<protocol name="quire_messages_v1">
  <copyright>
    Copyright 2026 The Quire contributors. SPDX-License-Identifier: MIT OR Apache-2.0
  </copyright>

  <description summary="messages between objects in any process">
    An object is an address that a client has claimed. A well-known address is a reverse-DNS name;
    a private one is a colon and a random string. Messages have reverse-DNS names, and payloads of
    one CBOR item.

    A send ends in exactly one answered or failed event. Nothing blocks: a client that waits for an
    answer goes on serving the messages that it is sent.
  </description>

  <interface name="quire_messages_v1" version="1">
    <description summary="a client's objects"/>

    <enum name="error">
      <entry name="too_large" value="0" summary="a payload exceeds 16 MiB, or a name 255 bytes"/>
      <entry name="over_limit" value="1" summary="a client holds too many addresses"/>
    </enum>

    <enum name="status">
      <entry name="no_object" value="0" summary="nobody has claimed the address"/>
      <entry name="peer_gone" value="1" summary="the receiver ended before it answered"/>
      <entry name="timed_out" value="2"/>
      <entry name="not_understood" value="3" summary="the object does not know the message"/>
      <entry name="refused" value="4" summary="the object could not or would not do it"/>
    </enum>

    <enum name="sender">
      <entry name="program" value="0" summary="any client of the desktop's socket"/>
      <entry name="document" value="1"/>
      <entry name="shell" value="2"/>
      <entry name="itself" value="3" summary="the receiver's own client"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="release all addresses">Unanswered calls fail with peer_gone.</description>
    </request>

    <request name="claim">
      <description summary="receive the messages sent to an address">
        The claim is denied if the address is empty or taken, or begins with "org.quire." and the client is
        not a part of Quire.
      </description>
      <arg name="address" type="string"/>
    </request>

    <event name="denied">
      <description summary="a claim had no effect"/>
      <arg name="address" type="string"/>
    </event>

    <request name="release">
      <description summary="give up an address"/>
      <arg name="address" type="string"/>
    </request>

    <request name="watch">
      <description summary="ask to be told, once, when an address is no longer claimed">
        If nobody has claimed it, that is at once.
      </description>
      <arg name="address" type="string"/>
    </request>

    <event name="gone">
      <description summary="a watched object has been released, or its process has ended"/>
      <arg name="address" type="string"/>
    </event>

    <request name="payload">
      <description summary="part of the payload of the next send, post or answer">
        A Wayland message holds 4 KB, so longer payloads take several.
      </description>
      <arg name="bytes" type="array"/>
    </request>

    <event name="payload">
      <description summary="part of the payload of the next message or answered event"/>
      <arg name="bytes" type="array"/>
    </event>

    <request name="send">
      <description summary="deliver a message and ask for an answer"/>
      <arg name="serial" type="uint" summary="the client's own name for this send"/>
      <arg name="address" type="string"/>
      <arg name="message" type="string"/>
      <arg name="timeout" type="uint" summary="milliseconds; 0 for as long as the receiver lives"/>
    </request>

    <request name="send_up">
      <description summary="carry a message up the window tree until an object understands it">
        It is offered to the object of the window, as of the last commit, and then to that of each
        ancestor. If none understands it, it fails with not_understood.
      </description>
      <arg name="serial" type="uint"/>
      <arg name="window" type="object" interface="quire_window_v1"/>
      <arg name="message" type="string"/>
      <arg name="timeout" type="uint" summary="for each object, as in send"/>
      <arg name="own_only" type="uint" summary="1 to stop at another client's window"/>
    </request>

    <request name="post">
      <description summary="deliver a message and ask for nothing"/>
      <arg name="address" type="string"/>
      <arg name="message" type="string"/>
    </request>

    <event name="message">
      <description summary="a message for one of this client's objects">
        The compositor vouches for the sender.
      </description>
      <arg name="call" type="uint" summary="names it in answer or fail; 0 if it was posted"/>
      <arg name="address" type="string"/>
      <arg name="message" type="string"/>
      <arg name="sender" type="uint" enum="sender"/>
      <arg name="document" type="string" summary="the sending document's id, or empty"/>
    </event>

    <request name="answer">
      <description summary="answer a call">An answer that comes too late is dropped.</description>
      <arg name="call" type="uint"/>
    </request>

    <request name="fail">
      <description summary="end a call without an answer"/>
      <arg name="call" type="uint"/>
      <arg name="status" type="uint" enum="status"/>
      <arg name="reason" type="string" summary="one line for the user"/>
    </request>

    <event name="answered">
      <description summary="a send was answered"/>
      <arg name="serial" type="uint"/>
    </event>

    <event name="failed">
      <description summary="a send has failed"/>
      <arg name="serial" type="uint"/>
      <arg name="status" type="uint" enum="status"/>
      <arg name="reason" type="string"/>
    </event>

    <event name="file">
      <description summary="a file that comes with the next answered event">
        Only the notebook gives one, when the user has picked it.
      </description>
      <arg name="file" type="fd"/>
    </event>
  </interface>
</protocol>
